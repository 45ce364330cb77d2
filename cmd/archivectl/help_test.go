package main

import (
	"testing"

	"archivefs/cmd/internal/cli/clitest"
)

func TestAllTheHelpIsInTheCatalogue(t *testing.T) {
	clitest.CheckHelpIsInTheCatalogue(t, (&global{}).root())
}
