package doctor

import (
	"archivefs/internal/advice"
	"archivefs/internal/content/pdfa"
	"archivefs/internal/lang"
)

// Programs checks for the optional programs that read PDFs and make preservation copies. None of its checks fails.
func Programs() []Check {
	var checks []Check
	var installed lang.List
	for _, tool := range pdfa.Tools() {
		if tool.IsInstalled() {
			installed = append(installed, lang.Kept(tool.Name))
			continue
		}
		message := lang.Phrasef("%s is not installed; it is needed only for %s", lang.Kept(tool.Name), tool.Purpose)
		checks = append(checks, Check{programsCheck, Warning, message, tool.Install})
	}
	if installed != nil && !pdfa.HasNetworkNamespace() {
		message := lang.Phrasef("converters get no network namespace here, so only their own settings keep them from the network")
		checks = append(checks, Check{programsCheck, Warning, message, advice.FixNamespaces})
	}
	return orElse(checks, programsCheck, lang.Phrasef("these are installed: %s", installed))
}
