package cli

import (
	"encoding/json"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"archivefs/internal/store"
)

// Release is the version of the programs. scripts/dist reads it from here.
const Release = "0.2.0"

type version struct {
	Program string `json:"program"`
	Version string `json:"version"`
	// Commit is "unknown" for a build outside a git checkout. Modified is set if the checkout differed from it.
	Commit   string `json:"commit"`
	Modified bool   `json:"modified"`
	Format   int    `json:"format"`
}

func versionOf(root *cobra.Command) string {
	v := version{Program: root.Name(), Version: Release, Commit: "unknown", Format: store.FormatVersion}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				v.Commit = setting.Value
			}
			v.Modified = v.Modified || setting == debug.BuildSetting{Key: "vcs.modified", Value: "true"}
		}
	}
	if asJSON, _ := root.Flags().GetBool("json"); asJSON {
		line, _ := json.Marshal(v)
		return string(line)
	}
	changes := ""
	if v.Modified {
		changes = " with changes"
	}
	return fmt.Sprintf("%s %s (commit %.12s%s, store format %d)", v.Program, v.Version, v.Commit, changes, v.Format)
}

func addVersion(root *cobra.Command) {
	root.Version = Release
	root.Flags().Bool("version", false, "print the version, the commit and the store format")
	cobra.AddTemplateFunc("version", versionOf)
	root.SetVersionTemplate("{{version .}}\n")
}
