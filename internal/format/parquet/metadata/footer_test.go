package metadata

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func load(data []byte) (*Footer, error) { return Load(bytes.NewReader(data), int64(len(data))) }

func TestAFooterThatContradictsItsFileIsNoticed(t *testing.T) {
	var out bytes.Buffer
	if err := parquet.Write(&out, []struct{ N int64 }{{1}, {2}}, parquet.KeyValueMetadata("key", "entry")); err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(*Footer){
		"rows":    func(f *Footer) { f.NumRows++ },
		"values":  func(f *Footer) { f.RowGroups[0].Columns[0].MetaData.NumValues++ },
		"size":    func(f *Footer) { f.RowGroups[0].Columns[0].MetaData.TotalCompressedSize = f.DataEnd },
		"columns": func(f *Footer) { f.Schema = nil },
	} {
		footer, err := load(out.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		if entry, _ := footer.Lookup("key"); entry != "entry" || footer.CheckGroups() != nil {
			t.Fatalf("a sound footer gave %q and %v", entry, footer.CheckGroups())
		}
		damage(footer)
		if footer.CheckGroups() == nil {
			t.Errorf("damage to the %s went unnoticed", name)
		}
	}
}

func TestClaimsBeyondAnyFileAreNotBelieved(t *testing.T) {
	for name, footer := range map[string][]byte{
		"a list of 2^31-1 structs": {0x29, 0xfc, 0xff, 0xff, 0xff, 0xff, 0x07},
		"endless nesting":          bytes.Repeat([]byte{0xfc}, 1<<20),
	} {
		data := binary.LittleEndian.AppendUint32(append([]byte(Magic), footer...), uint32(len(footer)))
		if _, err := load(append(data, Magic...)); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
