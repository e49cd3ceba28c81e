package arrow

import (
	"errors"
	"fmt"
	"runtime"

	flatbuffers "github.com/google/flatbuffers/go"
)

// errOutOfBounds is the damage that Go's own checks of bounds find.
var errOutOfBounds = errDamaged("an offset or a length leads outside its data")

func errDamaged(reason string, args ...any) error {
	return fmt.Errorf("the Arrow data is damaged: "+reason, args...)
}

// recoverDamage turns into an error the panic with which a wrong offset is met. The
// flatbuffers library has no other way to report one. Every slice of a file's bytes has
// no spare capacity, so no offset can reach past them unseen.
func recoverDamage(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	if failure, _ := cause.(error); !errors.As(failure, new(runtime.Error)) {
		panic(cause)
	}
	*err = errOutOfBounds
}

// A node is a table of a flatbuffer. Its methods panic on a wrong offset.
type node struct{ *flatbuffers.Table }

func rootOf(data []byte) node {
	return node{&flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}}
}

// slot returns the place of a member in a table's list of offsets.
func slot(member int) flatbuffers.VOffsetT {
	return flatbuffers.VOffsetT(flatbuffers.VtableMetadataFields+member) * flatbuffers.SizeVOffsetT
}

// place returns where a member lies in its table, or 0 if it is left out.
func (n node) place(member int) reference { return reference(n.Offset(slot(member))) }

func (n node) has(member int) bool { return n.place(member) != 0 }

func (n node) child(member int) node { return n.follow(n.Pos + n.place(member)) }

func (n node) follow(pointer reference) node {
	return node{&flatbuffers.Table{Bytes: n.Bytes, Pos: n.Indirect(pointer)}}
}

// list returns the bytes of a list, or of a string, whose entries have a size.
func (n node) list(member, entryBytes int) []byte {
	at := n.place(member)
	if at == 0 {
		return nil
	}
	size := entryBytes * n.VectorLen(at)
	return n.Bytes[n.Vector(at):][:size:size]
}

// children returns the tables of a list.
func (n node) children(member int) (tables []node) {
	for at := 0; at < len(n.list(member, flatbuffers.SizeUOffsetT)); at += flatbuffers.SizeUOffsetT {
		tables = append(tables, n.follow(n.Vector(n.place(member))+reference(at)))
	}
	return tables
}
