# Go's own installer and Samba put their programs here, and often not on PATH.
export PATH := $(PATH):/usr/local/go/bin:/usr/sbin
# With the same settings everywhere, each package is compiled once.
export CGO_ENABLED := 0
export GOFLAGS += -trimpath

LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)/golangci-lint
MINIO := .tools/minio/bin/minio
MINIO_VERSION := 2025.01.20.14.49.07
AXE_VERSION := 4.14.1
AXE := .tools/axe-core-$(AXE_VERSION)/node_modules/axe-core/axe.min.js
RHWP_VERSION := 0.8.6
RHWP := .tools/rhwp-$(RHWP_VERSION)/node_modules/@rhwp/core/rhwp.js
VERAPDF := .tools/verapdf/bin/verapdf
VERAPDF_VERSION := 1.31
CLAMD := .tools/clamav/usr/sbin/clamd
FUZZ_TIME := 30s
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
BENCH := .
PACKAGES := 100000
WALK := 24h

.PHONY: build demo test test-all light-tools test-tools test-s3 test-race faults lint linter fuzz bench dist test-dist picture

build:
	go build -o bin/ ./cmd/...

demo: build
	@scripts/need fusermount3:fuse3 mountpoint:util-linux
	@scripts/demo

light-tools:
	@scripts/need fusermount3:fuse3 xmlsec1:xmlsec1 7z:p7zip-full xmllint:libxml2-utils openssl:openssl \
		zip:zip unzip:unzip rsync:rsync script:bsdutils rhash:rhash getfattr:attr bindfs:bindfs

test-tools: light-tools $(MINIO) $(AXE) $(RHWP) $(VERAPDF) $(CLAMD)
	@scripts/need gcc:gcc git:git soffice:libreoffice-writer pdftotext:poppler-utils \
		/usr/share/poppler/cMap:poppler-data gs:ghostscript /usr/lib/libreoffice/share/calc:libreoffice-calc \
		/usr/lib/libreoffice/share/config/soffice.cfg/simpress:libreoffice-impress /usr/share/fonts/truetype/unfonts-core:fonts-unfonts-core \
		/usr/share/fonts/truetype/nanum:fonts-nanum chromium:chromium smbd:samba smbclient:smbclient \
		radosgw:radosgw ceph-mon:ceph-mon ceph-osd:ceph-osd systemd-analyze:systemd mandoc:mandoc sudo:sudo ip:iproute2 \
		/usr/share/fonts/truetype/unfonts-core:fonts-unfonts-core qpdf:qpdf file:file ntfs-3g:ntfs-3g mkntfs:ntfs-3g mount.exfat-fuse:exfat-fuse mkfs.exfat:exfatprogs

$(AXE): | light-tools
	@scripts/need npm:npm
	npm install --silent --ignore-scripts --no-save --no-audit --no-fund --prefix .tools/axe-core-$(AXE_VERSION) axe-core@$(AXE_VERSION)

# It waits for axe-core, so that two runs of apt do not meet.
$(RHWP): | $(AXE)
	npm install --silent --ignore-scripts --no-save --no-audit --no-fund --prefix .tools/rhwp-$(RHWP_VERSION) @rhwp/core@$(RHWP_VERSION)

$(CLAMD): | $(RHWP)
	@scripts/unpack-clamd .tools/clamav

$(VERAPDF): | $(MINIO)
	@if command -v micromamba >/dev/null; then \
		micromamba create --yes --quiet --prefix $(abspath .tools/verapdf) --override-channels --channel conda-forge verapdf=$(VERAPDF_VERSION); \
	else \
		echo "veraPDF is not installed: install micromamba, and run this again." >&2; \
	fi

# Debian has no MinIO. Where there is no micromamba either, the tests that need it say so.
$(MINIO):
	@if command -v micromamba >/dev/null; then \
		micromamba create --yes --quiet --prefix $(abspath .tools/minio) --override-channels --channel conda-forge minio-server=$(MINIO_VERSION); \
	else \
		echo "MinIO is not installed: install micromamba, and run this again." >&2; \
	fi

# A test that needs one of test-tools, or takes minutes, has a name that begins with TestHeavy.
# test skips what this pattern matches and test-all runs it, so no test falls between them.
HEAVY := ^TestHeavy|^TestBackend/^bucket
# What shares most between goroutines runs again under the race detector, which alone needs a C compiler.
RACE := CGO_ENABLED=1 go test -vet=off -race
RACY := $(addprefix ./internal/,archive exchange/transport index stream/pipeline)
RACY_TESTS := AtOnce|ManyReaders|MountRepairs
# These meet a bucket's faults one request at a time, which takes minutes.
BUCKET_FAULTS := AnOutageIsNever|CutOffAtAnyWrite|LostAnswers

test:
	@$(MAKE) --no-print-directory -j2 light-tools build
	go test -vet=off -skip '$(HEAVY)' ./...

test-all:
	@$(MAKE) --no-print-directory -j2 test-tools build
	go test -vet=off -timeout 18m -run '$(HEAVY)' -skip '$(BUCKET_FAULTS)' ./...
	go test -vet=off -tags purego ./internal/stream/lanes
	$(RACE) $(RACY)
	$(RACE) -run '$(RACY_TESTS)' ./tests

test-s3: test-tools
	go test -run 'Backend|$(BUCKET_FAULTS)' ./tests

test-race: test-tools
	$(RACE) -timeout 30m ./...

# Prints the counts in docs/reliability.md.
faults:
	@go test -v -count 1 -run "Faults|EveryFlipIs" ./internal/fixity ./tests | grep -E "faults: |FAIL|^ok"

lint: linter
	go build ./...
	go vet ./...
	$(LINT) run

linter: $(LINT)

$(LINT):
	GOBIN=$(abspath $(dir $@)) go install -ldflags '-s -w' github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

fuzz:
	@scripts/fuzz $(FUZZ_TIME)

bench:
	@scripts/need fusermount3:fuse3 openssl:openssl unzip:unzip restic:restic hashdeep:hashdeep par2:par2 fuse-zip:fuse-zip
	cd tests && go test -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 8h -packages $(PACKAGES) -walk $(WALK)

dist:
	@scripts/need git:git zip:zip dpkg-deb:dpkg
	@scripts/dist dist $(PLATFORMS)

test-dist: dist
	@scripts/need unzip:unzip qemu-aarch64-static:qemu-user-static wine:wine /usr/lib/wine:wine64 x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64-win32
	cd tests && go test -count 1 -run EveryPlatform -dist ../dist

picture: build
	@scripts/need chromium:chromium /usr/share/fonts/truetype/nanum:fonts-nanum
	@scripts/picture docs/summary.png
