package pdfa

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"archivefs/internal/advice"
	"archivefs/internal/disk"
	"archivefs/internal/lang"
)

// Tool is an optional outside program, or something that one needs.
type Tool struct {
	Name    string
	Purpose lang.Text
	Install advice.Remedy
	// find returns its path, or "" if it is not installed.
	find func() string
}

// IsInstalled looks for it.
func (t Tool) IsInstalled() bool { return t.find() != "" }

// rhwpVersion is the one that is tested. The Makefile has it too.
const rhwpVersion = "0.8.6"

const forHWP = lang.Text("copies of HWP and HWPX")

var (
	pdftotext   = Tool{"pdftotext", lang.Text("the text of PDFs, and for checking any copy"), apt("poppler-utils poppler-data"), onPath("pdftotext")}
	popplerData = Tool{"poppler-data", lang.Text("the text of Korean PDFs that do not embed their fonts"), apt("poppler-data"), findPopplerData}
	koreanFont  = Tool{lang.Keptf("a Korean font"), lang.Text("copies of Korean documents"), apt("fonts-nanum fonts-unfonts-core fontconfig"), findKoreanFont}
	ghostscript = Tool{"Ghostscript", lang.Text("copies of PDF, HWP and HWPX"), apt("ghostscript"), onPath("gs", "gswin64c")}
	chromium    = Tool{"Chromium", forHWP, apt("chromium"), onPath("chromium", "chromium-browser", "google-chrome")}
	node        = Tool{"Node.js", forHWP, apt("nodejs"), onPath("node")}
	rhwp        = Tool{"@rhwp/core", forHWP, advice.FixInstallRHWP.With(rhwpVersion), findRHWP}

	hwpTools = []Tool{node, rhwp, chromium, ghostscript}
)

// Tools returns them all.
func Tools() []Tool {
	return slices.Concat([]Tool{pdftotext, popplerData, koreanFont, writer.tool, calc.tool, impress.tool}, hwpTools)
}

// CheckAnyInstalled returns an error if no document at all could be given a copy.
func CheckAnyInstalled() error {
	if !slices.ContainsFunc([]Tool{writer.tool, calc.tool, impress.tool, ghostscript}, Tool.IsInstalled) {
		return advice.Wrap(lang.Errorf("neither LibreOffice nor Ghostscript is installed"), advice.InstallPrograms)
	}
	return checkInstalled([]Tool{pdftotext})
}

func checkInstalled(tools []Tool) error {
	var missing []string
	for _, tool := range tools {
		if !tool.IsInstalled() {
			missing = append(missing, tool.Name)
		}
	}
	if missing == nil {
		return nil
	}
	return advice.Wrap(noCopyf(Failed, "a copy needs what is not installed: %s", strings.Join(missing, ", ")), advice.InstallPrograms)
}

func apt(packages string) advice.Remedy { return advice.FixInstallPackages.With(packages) }

// onPath returns a search for the first of some commands.
func onPath(commands ...string) func() string {
	return func() string {
		for _, command := range commands {
			path, err := exec.LookPath(command)
			if err == nil {
				return path
			}
		}
		return ""
	}
}

// prefixOf returns the folder above the one that a program really is in, such as /usr.
func prefixOf(program string) string { return filepath.Dir(filepath.Dir(disk.Resolve(program))) }

func firstThatExists(paths ...string) string {
	for _, path := range paths {
		if disk.Exists(path) {
			return path
		}
	}
	return ""
}

// findRHWP looks where npm installs for the whole machine, after the folders of NODE_PATH.
func findRHWP() string {
	folders := slices.DeleteFunc(filepath.SplitList(os.Getenv("NODE_PATH")), func(folder string) bool { return folder == "" })
	program := node.find()
	if program != "" {
		folders = append(folders, filepath.Join(prefixOf(program), "lib", "node_modules"))
	}
	if runtime.GOOS == "windows" {
		folders = append(folders, filepath.Join(os.Getenv("APPDATA"), "npm", "node_modules"))
	} else {
		folders = append(folders, "/usr/local/lib/node_modules", "/opt/homebrew/lib/node_modules")
	}
	for _, folder := range folders {
		library := filepath.Join(folder, "@rhwp", "core", "rhwp.js")
		if disk.Exists(library) {
			return disk.Resolve(library)
		}
	}
	return ""
}

func findPopplerData() string {
	const korean = "share/poppler/cMap/Adobe-Korea1"
	program := pdftotext.find()
	if program == "" {
		return firstThatExists("/usr/" + korean)
	}
	return firstThatExists(filepath.Join(prefixOf(program), korean), "/usr/"+korean)
}

// findKoreanFont asks fontconfig. Windows and macOS always have one.
func findKoreanFont() string {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return "the system's"
	}
	listed, _ := exec.Command("fc-list", ":lang=ko", "file").Output() // a failure lists nothing
	first, _, _ := strings.Cut(string(listed), ":")
	return first
}
