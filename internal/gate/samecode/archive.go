package samecode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// objectMagic starts an object file of Go's compiler. We parse those files ourselves, because Go has no public
// reader for them, and go tool objdump leaves out all data. The format is described in cmd/internal/goobj of
// Go's source. The magic changes whenever the format does.
const objectMagic = "\x00go120ld"

var errFormat = errors.New("this version of Go writes its compiled packages in a format that dcled does not know")

// A definition is a function or a piece of data in a compiled package.
type definition struct {
	name  string // "" if only its content identifies it, as for a string
	size  uint32
	data  []byte // with zeros in the place of addresses
	links []link
}

// A link is a place in a definition where the linker puts the address of another definition. Linkers call it a
// relocation.
type link struct {
	place  [15]byte    // its offset, size, kind and addend, which only need to be compared
	name   string      // of the other, or ""
	target *definition // the other, if it has no name
}

// isCall reports whether the link is in a call instruction. It knows only the calls of amd64 and Arm; on other
// processors a call counts as a use of data.
func (l link) isCall() bool {
	kind := binary.LittleEndian.Uint16(l.place[5:])
	return kind >= 7 && kind <= 9
}

// readArchive returns the named definitions in a compiled package, and the bytes that the C compiler made for
// it.
func readArchive(pkg string, archive []byte) (named []*definition, native []byte, err error) {
	defer func() {
		if recover() != nil { // an offset was out of range
			err = errFormat
		}
	}()
	const headerSize = 60
	rest, isArchive := bytes.CutPrefix(archive, []byte("!<arch>\n"))
	for isArchive && len(rest) >= headerSize {
		name := strings.TrimSpace(string(rest[:16]))
		size, _ := strconv.Atoi(strings.TrimSpace(string(rest[48:58])))
		member := rest[headerSize:][:size]
		rest = rest[min(headerSize+size+size%2, len(rest)):]
		switch _, object, known := bytes.Cut(member, []byte("\n!\n"+objectMagic)); {
		case name == "__.PKGDEF": // what other packages import; they have it compiled in
		case !bytes.HasPrefix(member, []byte("go object ")):
			native = append(native, member...)
		case known:
			named = append(named, readObject(pkg, member[len(member)-len(object)-len(objectMagic):])...)
		default:
			return nil, nil, errFormat
		}
	}
	if !isArchive {
		return nil, nil, errFormat
	}
	return named, native, nil
}

// The blocks of an object that we read, by their place in its header.
const (
	ownBlock, shortHashedBlock, hashedBlock, sharedBlock, outsideBlock = 3, 4, 5, 6, 7

	linkIndexBlock, dataIndexBlock, linkBlock, dataBlock, importedBlock = 11, 13, 14, 16, 17
)

// The sizes of the entries in those blocks.
const symbolSize, linkSize, importedSize = 21, 23, 16

// blockOfList finds the target of a link, which is given as the number of a list of symbols and an index into
// that list. These special numbers stand for the object's own lists.
var blockOfList = map[uint32]int{1<<31 - 1: sharedBlock, 1<<31 - 2: shortHashedBlock, 1<<31 - 3: hashedBlock, 1<<31 - 5: ownBlock}

// An object is the output of the compiler for one package, or of the assembler for one file.
type object []byte

func (o object) number(at int) int { return int(binary.LittleEndian.Uint32(o[at:])) }

func (o object) text(at int) string { return string(o[o.number(at+4):][:o.number(at)]) }

// start returns the offset of a block.
func (o object) start(block int) int { return o.number(len(objectMagic) + 12 + 4*block) }

// first returns the number of a block's first symbol. The blocks of symbols follow each other.
func (o object) first(block int) int { return (o.start(block) - o.start(ownBlock)) / symbolSize }

// span returns the range of data or of links that an index gives for symbol i.
func (o object) span(index, i int) (from, to int) {
	return o.number(o.start(index) + 4*i), o.number(o.start(index) + 4*i + 4)
}

func readObject(pkg string, o object) (named []*definition) {
	symbols := make([]definition, o.first(outsideBlock+1))
	for i := range symbols {
		symbols[i] = o.symbol(pkg, i)
	}
	imported := map[[8]byte]string{}
	for at := o.start(importedBlock); at < o.start(importedBlock+1); at += importedSize {
		imported[[8]byte(o[at:])] = o.text(at + 8)
	}
	for i := range o.first(outsideBlock) {
		d := &symbols[i]
		from, to := o.span(dataIndexBlock, i)
		d.data = o[o.start(dataBlock):][from:to]
		from, to = o.span(linkIndexBlock, i)
		for at := o.start(linkBlock) + from*linkSize; from < to; from, at = from+1, at+linkSize {
			if size := o[at+4]; size > 0 { // the others are only hints to the linker
				d.links = append(d.links, o.link(at, symbols, imported))
			}
		}
		if d.name != "" {
			named = append(named, d)
		}
	}
	return named
}

// symbol returns the name and the size of symbol i.
func (o object) symbol(pkg string, i int) definition {
	at := o.start(ownBlock) + i*symbolSize
	d := definition{name: o.text(at), size: uint32(o.number(at + 13))}
	isHashed := i >= o.first(shortHashedBlock) && i < o.first(sharedBlock)
	isPrivate := o[at+8] == 0xff && o[at+9] == 0xff
	switch {
	case strings.HasPrefix(d.name, typePrefix), strings.HasPrefix(d.name, methodTablePrefix):
	case isHashed, strings.Contains(d.name, "..stmp_"): // the latter are numbered through the whole package
		d.name = ""
	case isPrivate: // as in assembly's table<>
		d.name = pkg + "." + d.name + "<>"
	}
	return d
}

func (o object) link(at int, symbols []definition, imported map[[8]byte]string) link {
	l := link{place: [15]byte(o[at:])}
	list, index := uint32(o.number(at+15)), o.number(at+19)
	if block, isOwn := blockOfList[list]; isOwn {
		target := &symbols[o.first(block)+index]
		if l.name = target.name; l.name == "" {
			l.target = target
		}
	} else if l.name = imported[[8]byte(o[at+15:])]; l.name == "" {
		l.name = fmt.Sprint("runtime.builtin", index) // the compiler knows those by number
	}
	return l
}
