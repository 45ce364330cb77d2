package pki

import lru "github.com/hashicorp/golang-lru/v2"

// memo remembers what follows from some DER alone. A store's packages have few certificates, and each has them all again.
type memo[V any] struct {
	known   *lru.Cache[string, V]
	compute func(der []byte) V
}

func newMemo[V any](compute func(der []byte) V) memo[V] {
	known, _ := lru.New[string, V](512) // it fails only for a size below one
	return memo[V]{known, compute}
}

// of gives compute a copy, which its result may keep.
func (m memo[V]) of(der []byte) V {
	const largest = 8 << 10
	if len(der) > largest {
		return m.compute(der)
	}
	key := string(der)
	value, ok := m.known.Get(key)
	if !ok {
		value = m.compute([]byte(key))
		m.known.Add(key, value)
	}
	return value
}
