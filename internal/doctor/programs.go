package doctor

import (
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/content/pdfa"
)

// Programs checks for the optional programs that read PDFs and make preservation copies. None of its checks fails.
func Programs() []Check {
	const name = "programs"
	var checks []Check
	var installed []string
	for _, tool := range pdfa.Tools() {
		if tool.IsInstalled() {
			installed = append(installed, tool.Name)
			continue
		}
		checks = append(checks, Check{name, Warning, tool.Name + " is not installed; it is needed only for " + tool.Purpose, tool.Install})
	}
	if installed != nil && !pdfa.HasNetworkNamespace() {
		message := "converters get no network namespace here, so only their own settings keep them from the network"
		checks = append(checks, Check{name, Warning, message, advice.FixNamespaces})
	}
	return orElse(checks, name, "these are installed: "+strings.Join(installed, ", "))
}
