package parquetfile

import (
	"errors"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// A Kind says how a column's values stand for numbers.
type Kind int

// The kinds, and the field of Values that holds each.
const (
	Other    Kind = iota // no numbers: a date, a boolean, a nested column
	Signed               // Ints
	Unsigned             // Ints, to be taken as 64 bits with no sign
	Binary               // Bytes, in big-endian two's complement
	Text                 // Bytes
	Float32              // Doubles
	Float64              // Doubles
)

// The column types that summa writes, by the names that its records give them.
const (
	TypeInt64   = "int64"
	TypeDecimal = "decimal"
	TypeString  = "string"
	TypeDouble  = "double"
)

// The bytes and the precision of summa's DECIMAL.
const (
	DecimalBytes     = 16
	decimalPrecision = 38
)

// A Field is one of a file's top-level columns.
type Field struct {
	Name string
	Kind Kind
	// Scale is how many of a stored integer's digits come after the decimal mark.
	Scale int
	// Type is empty unless the column is just as summa writes one.
	Type string

	leaf       int // which chunk of a row group is this column's
	physical   format.Type
	length     int // the bytes of a FIXED_LEN_BYTE_ARRAY
	isOptional bool
	// isLittleEndian is set for Polars's 128-bit integers, which have no annotation.
	isLittleEndian bool
}

var errSchema = errors.New("the footer is damaged: its schema is not a tree of columns")

// fieldsOf returns the top-level columns of a schema, which lists a tree in
// depth-first order, and counts the tree's leaves.
func fieldsOf(schema []format.SchemaElement) (fields []Field, leaves int, err error) {
	if len(schema) == 0 {
		return nil, 0, errSchema
	}
	nested := 0 // elements still to come within the current top-level column
	for i := 1; i < len(schema); i++ {
		element := &schema[i]
		if nested == 0 {
			fields = append(fields, fieldOf(element, leaves))
		} else {
			nested--
		}
		if element.NumChildren.V > 0 {
			nested += int(element.NumChildren.V)
		} else {
			leaves++
		}
	}
	if nested > 0 || len(fields) != int(schema[0].NumChildren.V) {
		return nil, 0, errSchema
	}
	return fields, leaves, nil
}

func fieldOf(element *format.SchemaElement, leaf int) Field {
	field := Field{
		Name: element.Name, leaf: leaf, physical: element.Type.V, length: int(element.TypeLength.V),
		isOptional: element.RepetitionType.V == format.Optional,
	}
	if !element.Type.Valid || element.NumChildren.V != 0 || element.RepetitionType.V == format.Repeated {
		return field
	}
	field.Kind, field.Scale = kindOf(element)
	note, _ := annotationOf(element)
	field.isLittleEndian = field.Kind == Binary && note == bare
	if element.RepetitionType.V == format.Required {
		field.Type = typeOf(element)
	}
	return field
}

// An annotation is what a schema adds to a physical type.
type annotation int

const (
	bare annotation = iota
	signedInteger
	unsignedInteger
	scaledInteger
	characters
	notNumbers
)

// annotationOf goes by the logical type, or else by the older converted type.
func annotationOf(element *format.SchemaElement) (_ annotation, scale int) {
	switch logical := element.LogicalType.Value.(type) {
	case nil:
	case *format.IntType:
		if logical.IsSigned {
			return signedInteger, 0
		}
		return unsignedInteger, 0
	case *format.DecimalType:
		return scaledInteger, int(logical.Scale)
	case *format.StringType:
		return characters, 0
	default:
		return notNumbers, 0
	}
	if !element.ConvertedType.Valid {
		return bare, 0
	}
	switch element.ConvertedType.V {
	case deprecated.Int8, deprecated.Int16, deprecated.Int32, deprecated.Int64:
		return signedInteger, 0
	case deprecated.Uint8, deprecated.Uint16, deprecated.Uint32, deprecated.Uint64:
		return unsignedInteger, 0
	case deprecated.Decimal:
		return scaledInteger, int(element.Scale.V)
	case deprecated.UTF8:
		return characters, 0
	}
	return notNumbers, 0
}

func kindOf(element *format.SchemaElement) (_ Kind, scale int) {
	// Arrow's widest decimal has 76 digits, so this is beyond any real file's scale.
	const maxScale = 1000
	note, scale := annotationOf(element)
	if note == notNumbers || scale < 0 || scale > maxScale {
		return Other, 0
	}
	switch element.Type.V {
	case format.Int32, format.Int64:
		if note == unsignedInteger {
			return Unsigned, 0
		}
		return Signed, scale
	case format.Float:
		return Float32, 0
	case format.Double:
		return Float64, 0
	case format.ByteArray:
		if note == scaledInteger {
			return Binary, scale
		}
		return Text, 0
	case format.FixedLenByteArray:
		if length := element.TypeLength.V; note == scaledInteger && length > 0 || length == DecimalBytes {
			return Binary, scale
		}
	}
	return Other, 0
}

// typeOf checks both annotations, since a reader may scale or reinterpret a value by either.
func typeOf(element *format.SchemaElement) string {
	convertsTo := func(to deprecated.ConvertedType) bool {
		return element.ConvertedType.Valid && element.ConvertedType.V == to
	}
	note, scale := annotationOf(element)
	switch element.Type.V {
	case format.Int64:
		integer, _ := element.LogicalType.Value.(*format.IntType)
		isWhole := integer == nil || integer.BitWidth == 64
		isConvertedAlike := !element.ConvertedType.Valid || convertsTo(deprecated.Int64)
		if note == bare || note == signedInteger && isWhole && isConvertedAlike {
			return TypeInt64
		}
	case format.Double:
		if note == bare {
			return TypeDouble
		}
	case format.ByteArray:
		if note == characters && convertsTo(deprecated.UTF8) {
			return TypeString
		}
	case format.FixedLenByteArray:
		decimal, _ := element.LogicalType.Value.(*format.DecimalType)
		isWhole := scale == 0 && element.Scale.V == 0 && element.TypeLength.V == DecimalBytes
		isPrecise := element.Precision.V == decimalPrecision &&
			(decimal == nil || decimal.Precision == decimalPrecision)
		if note == scaledInteger && convertsTo(deprecated.Decimal) && isWhole && isPrecise {
			return TypeDecimal
		}
	}
	return ""
}
