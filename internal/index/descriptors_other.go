//go:build !linux

package index

func reserveDescriptors(int) {}
