package tests

import (
	"debug/buildinfo"
	"flag"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"archivefs/internal/test/testenv"
)

var dist = flag.String("dist", "", "the folder in which make dist has left its archives")

func TestEveryPlatform(t *testing.T) {
	if *dist == "" {
		t.Skip("make test-dist runs this")
	}
	testenv.Run(t, *dist, "sha256sum", "-c", "SHA256SUMS")
	dir := t.TempDir()
	testenv.Run(t, *dist, "sh", "-ec", `while read -r _ f; do case $f in *.tar.gz) tar -xzf "$f" -C "$0";; *.zip) unzip -q "$f" -d "$0";; esac; done < SHA256SUMS`, dir)
	for _, name := range []string{
		"linux-amd64/archivectl", "linux-amd64/archivefs", "linux-arm64/archivectl", "linux-arm64/archivefs",
		"darwin-amd64/archivectl", "darwin-arm64/archivectl", "windows-amd64/archivectl.exe",
	} {
		info, err := buildinfo.ReadFile(append(glob(dir+"/*-"+name), name)[0])
		testenv.Check(t, err)
		system, arch, _ := strings.Cut(filepath.Dir(name), "-")
		for _, want := range []debug.BuildSetting{{Key: "CGO_ENABLED", Value: "0"}, {Key: "GOOS", Value: system}, {Key: "GOARCH", Value: arch}} {
			if !slices.Contains(info.Settings, want) {
				t.Errorf("%s was not built with %v", name, want)
			}
		}
	}
	// What is made there must verify here, and come out the same.
	const roundTrip = `
		cp THIRD_PARTY.txt '긴 문서.txt'
		ctl keygen keys
		for format in neo2 neo3 aip 'neo3 --folder'; do
			ctl pack --format $format --key keys/signer.key --cert keys/signer.pem --title 제목 --out "$format" '긴 문서.txt'
			"$0/archivectl" verify --trust keys/root.pem "$format"
			ctl unpack --trust keys/root.pem "$format" "$format.out"
			cmp '긴 문서.txt' "$format.out/originals/긴 문서.txt"
		done
		ctl verify --trust samples/root.pem samples/packages
		if ctl verify samples/packages; then false; fi
	`
	t.Run("arm64", func(t *testing.T) {
		testenv.Command(t, "qemu-aarch64-static")
		testenv.Run(t, glob(dir + "/*-linux-arm64")[0], "sh", "-ec", `ctl() { qemu-aarch64-static ./archivectl --index index "$@"; }`+roundTrip+`
			export ARCHIVEFS_STORE=store
			ctl init; ctl trust add samples/root.pem; ctl ingest samples/packages; ctl audit`, bin)
	})
	t.Run("windows", func(t *testing.T) {
		testenv.Command(t, "wine")
		here := glob(dir + "/*-windows-amd64")[0]
		t.Setenv("WINEPREFIX", t.TempDir())
		// Go's runtime needs one function of Windows 10 that Wine 8 lacks.
		testenv.WriteFile(t, here+"/random.c", []byte(`int SystemFunction036(void *, unsigned long);
			__declspec(dllexport) int ProcessPrng(void *p, unsigned long long n) { return (char)SystemFunction036(p, n); }`))
		testenv.Run(t, here, "x86_64-w64-mingw32-gcc", "-shared", "-o", "bcryptprimitives.dll", "random.c", "-ladvapi32")
		testenv.Run(t, here, "sh", "-ec", `
			export WINEDEBUG=-all LC_ALL=C.UTF-8
			trap 'wineserver -w' EXIT
			wine wineboot > /dev/null 2>&1
			cp bcryptprimitives.dll "$WINEPREFIX/drive_c/windows/system32"
			ctl() { wine archivectl.exe "$@"; }`+roundTrip, bin)
	})
}
