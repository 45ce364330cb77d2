package tests

import (
	"errors"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"archivefs/internal/test/testenv"
)

func TestHeavyInstalledProgramsWorkForRootAndForAUser(t *testing.T) {
	for name, install := range map[string]string{
		"deb":        "install_deb",
		"go install": "cp /kit/go/* /usr/local/bin",
		"tarball":    "tar -xzf /kit/dist/*.tar.gz -C /srv; cp /srv/*/archive{ctl,fs} /usr/local/bin",
	} {
		t.Run(name, func(t *testing.T) {
			onMachine(t, install+`
				cat > life <<'END'
					cd; export ARCHIVEFS_STORE=archive
					archivefs --version | grep -F "(commit $(cat /kit/commit), store format "
					archivectl init
					archivectl trust add /kit/samples/root.pem
					archivectl ingest /kit/samples/packages
					mkdir records
					archivefs archive records &
					for _ in $(seq 600); do mountpoint -q records && break; sleep 0.1; done
					grep '청사 지붕을' records/packages/*_R-1/revisions/1/originals/*
					archivectl audit
					archivectl doctor
					kill $!; wait $!
					! mountpoint -q records
END
				useradd -m archivist
				bash -e life
				sudo -iu archivist bash -e $PWD/life`)
		})
	}
}

func TestHeavyTheDeb(t *testing.T) {
	testenv.Command(t, "systemd-analyze")
	testenv.Command(t, "mandoc")
	onMachine(t, `
		rm -f /etc/dpkg/dpkg.cfg.d/* # a slim system leaves man pages out
		install_deb
		test -z "$(dpkg --verify archivefs)"
		says 'not a dynamic' ldd /usr/bin/archivectl
		says 'not a dynamic' ldd /usr/bin/archivefs
		systemd-analyze verify --man=no /lib/systemd/system/archivefs* 2> said
		if grep archivefs said; then false; fi
		says 'due.*DURATION' mandoc -T html /usr/share/man/man1/archivectl-audit.1.gz
		for page in /usr/share/man/man1/archive{ctl,fs}*.gz; do zcat "$page" | mandoc -T lint -W error; done
		test -s /usr/share/zsh/vendor-completions/_archivectl -a -s /usr/share/fish/vendor_completions.d/archivefs.fish
		. /usr/share/bash-completion/completions/archivectl
		complete -p archivectl
		grep -q 'badger/v4@' /usr/share/doc/archivefs/THIRD_PARTY.txt

		sudo -u archivefs archivectl init /var/lib/archivefs/store
		install_deb # an upgrade
		dpkg --no-triggers --purge archivefs
		test -f /var/lib/archivefs/store/store.json -a ! -e /usr/bin/archivefs -a ! -e /etc/default/archivefs`)
}

// No systemd runs there, so each unit's command is run as its user, with its settings.
func TestHeavyTheServiceAsTheManualSetsItUp(t *testing.T) {
	onMachine(t, `
		cp /kit/dist/*.deb .
		rm -f /var/lib/man-db/auto-update # it is slow
		`+strings.Replace(blocks(t, "docs/install.md", "sh")[0], " --now", "", 1)+`
		test -L /etc/systemd/system/timers.target.wants/archivefs-audit.timer -a -L /etc/systemd/system/multi-user.target.wants/archivefs.service
		unit() {
			setting() { sed -n "s/^$1=//p" "/lib/systemd/system/$name"; }
			name=$1; sudo -u "$(setting User)" sh -c "set -a; . $(setting EnvironmentFile); exec $(setting ExecStart)"
		}
		unit archivefs.service &
		eventually grep -q ' /media/archivefs .*user_id=[1-9]' /proc/mounts
		sudo -u nobody grep '청사 지붕을' /media/archivefs/packages/9990001_S9_F-2015-7_R-1/revisions/1/originals/'보수 계획.txt'
		says 'Permission denied' sudo -u nobody ls /var/lib/archivefs/store
		unit archivefs-audit.service
		says 'DEST is empty|accepts 1 arg' unit archivefs-replicate.service
		echo REPLICA=/var/lib/archivefs/replica >> /etc/default/archivefs
		says '6 copied' unit archivefs-replicate.service
		echo >> /var/lib/archivefs/store/README.txt
		says '^damaged' unit archivefs-audit.service`)
}

func TestSystemdIsToldOnceTheStoreIsMounted(t *testing.T) {
	s, socket := newSite(t), filepath.Join(bin, "notify")
	listener, err := net.ListenPacket("unixgram", socket)
	testenv.Check(t, err)
	defer func() { _ = errors.Join(listener.Close(), os.Remove(socket)) }()
	t.Setenv("NOTIFY_SOCKET", socket)
	s.mount()
	if said := datagram(t, listener); said != "READY=1" {
		t.Errorf("it said %q", said)
	}
}

func datagram(t *testing.T, from net.PacketConn) string {
	t.Helper()
	data := make([]byte, 1000)
	testenv.Check(t, from.SetDeadline(time.Now().Add(time.Minute)))
	n, _, err := from.ReadFrom(data)
	testenv.Check(t, err)
	return string(data[:n])
}

func TestHeavyALineInFstab(t *testing.T) {
	onMachine(t, "true")
	systemLog, err := net.ListenPacket("unixgram", filepath.Join(kit.dir, "log"))
	testenv.Check(t, err)
	defer func() { _ = errors.Join(systemLog.Close(), os.Remove(filepath.Join(kit.dir, "log"))) }()
	onMachine(t, `
		install_deb
		ln -s /kit/log /dev/log
		mkdir /mnt/records
		echo '`+blocks(t, "docs/install.md", "fstab")[0]+`' > /etc/fstab
		if mount /mnt/records 2> said; then false; fi
		grep 'archivectl init' said
		export ARCHIVEFS_STORE=/srv/archive
		archivectl init; archivectl trust add root.pem; archivectl ingest packages
		said=$(mount -a 2>&1; mount -a 2>&1) # the pipe must end
		test -z "$said"
		sudo -u nobody ls /mnt/records/packages/9990001_S9_F-2015-7_R-1/originals
		test ! -e /mnt/records/transfers # it is public
		umount /mnt/records
		eventually sh -c '! grep -qs "^Name:.archivefs" $(grep -ls "^State:.[^Z]" /proc/[0-9]*/status) /dev/null'

		chown -R archivefs: /srv/archive /mnt/records
		sed -i 's|allow_other,public|setuid=archivefs,index=/tmp/index,log=/tmp/log|' /etc/fstab
		mount /mnt/records
		sudo -u archivefs ls /mnt/records/transfers
		eventually grep '5 packages are mounted' /tmp/log
		umount /mnt/records
		says 'colour.* is not a mount option' mount -o colour /mnt/records`)
	if said := datagram(t, systemLog); !strings.Contains(said, "are mounted on /mnt/records") {
		t.Errorf("the system log has %q", said)
	}
}

// Each fault is made for real, and what the program says to type is typed.
func TestHeavyWhatDoctorPrescribesCures(t *testing.T) {
	onMachine(t, `
		install_deb
		useradd -m archivist
		store="/home/archivist/it's a store" records=/mnt/records
		mkdir $records
		chmod 755 /home/archivist
		user() { sudo -u archivist env ARCHIVEFS_STORE="$store" "$@"; }
		# cure WORDS COMMAND... wants a fault with those words, runs its remedy, and wants the fault gone.
		cure() {
			remedy=$("${@:2}" 2>&1 | grep -A1 -- "$1" | sed -n 's/.*[tT]o mend it: //p')
			test -n "$remedy"
			eval "$remedy"
			if "${@:2}" 2>&1 | grep -- "$1"; then false; fi
		}
		user archivectl init
		user archivectl trust add root.pem
		chmod 755 "$store" # as release 0.1.0 made it
		cure 'every user can read' user archivectl doctor
		chmod 600 /dev/fuse
		cure 'cannot open /dev/fuse' user archivectl doctor
		chmod u-s /usr/bin/fusermount3
		cure 'not setuid' user archivectl doctor
		chmod 0 "$store/log"/*
		cure 'cannot read' user archivectl doctor
		says 'chown -R archivist' archivectl --store "$store" ingest packages
		says 'who cannot write' archivectl --store "$store" doctor
		cure 'cannot write' user archivectl doctor
		says 'sudo -u OWNER' sudo -u nobody archivectl --store "$store" doctor
		test "$(user archivectl doctor | grep -v ' programs ' | grep -c '^ok')" = 7

		cure 'cannot write to the mount point' user archivefs --background "$store" $records
		umount $records
		sed -i /^user_allow_other/d /etc/fuse.conf
		cure 'only root may' user archivefs --background --allow-other "$store" $records
		kill -KILL $(grep -ls '^Name:.archivefs' /proc/[0-9]*/status | cut -d/ -f3)
		eventually says 'dead' user archivectl doctor
		umount $records

		mount -t tmpfs -o size=10m small /srv
		archivectl init /srv/small
		says '^failed +space' archivectl --store /srv/small doctor
		mount -o remount,ro /srv
		says 'read-only media' archivectl --store /srv/small doctor
		says 'cap-add SYS_ADMIN' setpriv --bounding-set -sys_admin archivefs /srv/small $records
		rm -f /usr/bin/fusermount{3,}
		says 'apt install fuse3' user archivefs "$store" $records
		rm /dev/fuse
		says 'modprobe fuse' archivefs /srv/small $records`)
}
