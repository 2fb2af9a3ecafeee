package ports

// A token's hash holds, from the top: the text without its case, the text as it is, and the class.
const (
	caselessMask = 0xfffff000
	exactMask    = 0x00000ff8
)

// TokenHash gives the Hash of a token. It is FNV-1a, which unlike the runtime's
// hashes is the same in every process.
func TokenHash(text string, class TokenClass) uint32 {
	const basis, prime = 14695981039346656037, 1099511628211
	exact, caseless := uint64(basis), uint64(basis)
	for i := range len(text) {
		letter := text[i]
		exact = (exact ^ uint64(letter)) * prime
		if letter-'A' < 26 {
			letter += 'a' - 'A'
		}
		caseless = (caseless ^ uint64(letter)) * prime
	}
	caseless *= prime // The last letter has yet to reach the high bits.
	return uint32(caseless^caseless>>32)&caselessMask | uint32(exact^exact>>37)&exactMask | uint32(class)
}

// Caseless is equal for tokens whose text differs at most in the case of ASCII letters.
func (t Token) Caseless() uint32 { return t.Hash & caselessMask }
