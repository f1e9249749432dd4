package chain

// The versions of the random stream. Saved samplers may need any of them. Version 1 does not pair very rich
// lines by rank, and forms no groups.
const (
	// UsualStream serves wherever it mixes well.
	UsualStream = 2
	// HardCasesStream adds worms under some masks and probabilities, and extra trades for lines that have few like
	// them. Package calibrate says where those are needed.
	HardCasesStream = 3

	LatestStream = HardCasesStream
)
