//go:build !linux

package market

func preferHugePages([]page) {}
