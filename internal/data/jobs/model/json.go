package model

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"unicode/utf8"

	"example.com/dcled/internal/textfile"
)

// MaxFileSize bounds a model file, in bytes.
const MaxFileSize = 8 << 20

// decode reads the JSON strictly: a misspelt or repeated key would otherwise
// silently change the model.
func decode(r io.Reader) (*file, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	// The version goes first, since a newer one may have other keys.
	var head struct{ Version json.RawMessage }
	if err := json.Unmarshal(text, &head); err != nil {
		return nil, locate(text, err)
	}
	if v, err := number(head.Version); err != nil {
		return nil, fmt.Errorf(`a model file needs "version": %d`, Version)
	} else if v.String() != fmt.Sprint(Version) {
		return nil, fmt.Errorf("the model has version %s, but this dcled reads version %d", v, Version)
	}
	if err := checkKeys(text, json.NewDecoder(bytes.NewReader(text))); err != nil {
		return nil, err
	}
	f := new(file)
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(f); err != nil {
		return nil, locate(text, err)
	}
	return f, nil
}

func readText(r io.Reader) ([]byte, error) {
	text, err := textfile.ReadAll(r, MaxFileSize)
	switch {
	case err != nil:
		return nil, err
	case len(bytes.TrimSpace(text)) == 0:
		return nil, errors.New("the model file is empty")
	case !utf8.Valid(text):
		return nil, textfile.ErrNotUTF8
	}
	return []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text))), nil
}

// checkKeys walks the next value of valid JSON, and refuses a repeated key.
func checkKeys(text []byte, d *json.Decoder) error {
	d.UseNumber()
	open, err := d.Token()
	if err != nil || open != json.Delim('{') && open != json.Delim('[') {
		return err
	}
	seen := make(map[string]bool)
	for d.More() {
		if open == json.Delim('{') {
			token, err := d.Token()
			if err != nil {
				return err
			}
			name := strings.ToLower(fmt.Sprint(token)) // as encoding/json matches them
			if seen[name] {
				return fmt.Errorf("line %d: the key %.40q is repeated", lineAt(text, d.InputOffset()), name)
			}
			seen[name] = true
		}
		if err := checkKeys(text, d); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}

// locate rewrites an error of encoding/json for the author of the file, with its line if known.
func locate(text []byte, err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: not JSON: %w", lineAt(text, e.Offset), e)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		want := map[reflect.Kind]string{reflect.String: "a string", reflect.Slice: "a list", reflect.Struct: "an object"}
		return fmt.Errorf("line %d: found a JSON %s where %s belongs", lineAt(text, e.Offset), e.Value, want[e.Type.Kind()])
	}
	return errors.New(strings.Replace(err.Error(), "json: unknown field", "unknown key", 1))
}

func lineAt(text []byte, offset int64) int {
	return 1 + bytes.Count(text[:min(offset, int64(len(text)))], []byte{'\n'})
}
