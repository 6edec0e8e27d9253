package remote

import (
	"fmt"

	"google.golang.org/grpc/encoding"
	grpcproto "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// An empty entry of a list takes two bytes in a message, and about a hundred once it is decoded. So a
// limit on the size of a message bounds no memory, and each side also limits what decoding may add.
const serverExpansion, clientExpansion = 2 << 20, 32 << 20

// A boundedCodec is gRPC's codec for protobuf, with a limit on the [Expansion] of a message.
type boundedCodec struct {
	encoding.CodecV2
	limit int64
}

func newCodec(limit int64) boundedCodec {
	return boundedCodec{encoding.GetCodecV2(grpcproto.Name), limit}
}

// Unmarshal implements [encoding.CodecV2].
func (c boundedCodec) Unmarshal(data mem.BufferSlice, into any) error {
	const mostPerByte = 256 // no message expands by more
	message, ok := into.(proto.Message)
	if !ok || int64(data.Len())*mostPerByte <= c.limit {
		return c.CodecV2.Unmarshal(data, into)
	}
	whole := data.MaterializeToBuffer(mem.DefaultBufferPool())
	defer whole.Free()
	if Expansion(message.ProtoReflect().Descriptor(), whole.ReadOnlyData()) > c.limit {
		return fmt.Errorf("decoding it would take over %d MiB more than its %d bytes", c.limit>>20, data.Len())
	}
	return proto.Unmarshal(whole.ReadOnlyData(), message)
}

// Expansion estimates the bytes that an encoded message takes beyond its own length once it is decoded.
// It stops at malformed data, as decoding does.
func Expansion(message protoreflect.MessageDescriptor, data []byte) (bytes int64) {
	const (
		structBytes = 56 // protobuf's own fields, and the pointer in a list
		fieldBytes  = 24 // a slice is the widest kind of field
		numberBytes = 8
	)
	fields := message.Fields()
	for len(data) > 0 {
		number, kind, length := protowire.ConsumeField(data)
		if length < 0 {
			return bytes
		}
		_, _, tagLength := protowire.ConsumeTag(data)
		value := data[tagLength:length]
		data = data[length:]
		switch f := fields.ByNumber(number); {
		case f == nil: // it is kept as bytes
		case f.Message() != nil && kind == protowire.BytesType:
			inner, _ := protowire.ConsumeBytes(value)
			bytes += structBytes + fieldBytes*int64(f.Message().Fields().Len()) + Expansion(f.Message(), inner)
		case f.IsList() && f.Kind() != protoreflect.BytesKind && f.Kind() != protoreflect.StringKind:
			bytes += numberBytes * int64(len(value)) // a packed number may take just one byte
		case f.IsList() || f.ContainingOneof() != nil:
			bytes += 2 * fieldBytes // a list that grows is copied
		}
	}
	return bytes
}
