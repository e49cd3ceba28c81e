package vector

func best() CPU                        { return Portable }
func (CPU) digits([]byte, []uint32)    {}
func (CPU) transpose([]uint32, []Limb) {}
