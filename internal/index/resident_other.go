//go:build !linux

package index

import "github.com/dgraph-io/badger/v4"

func boundResident(*badger.DB) (stop func()) { return func() {} }

func boundClosing(string) (stop func()) { return func() {} }
