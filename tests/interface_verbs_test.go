package tests

import (
	"bufio"
	"os"
	"strings"
	"syscall"

	"archivefs/internal/test/testenv"
)

// Packages of the first frozen store.
const (
	frozenPlan    = "9990001_S9_F-2015-7_R-1"
	frozenMinutes = "9990001_S9_F-2015-7_R-3"
)

const trialSigner = " --key keys/signer.key --cert keys/signer.pem"

// verdictTimes are the fields of a verdict that differ from run to run.
var verdictTimes = []string{"time", "previous"}

// observeVerbs runs every verb. Frozen lines are found by stage and command line, so these may be added to but not reworded.
func observeVerbs(s *site) []observation {
	run := &session{site: s}
	run.readFrozenStore()
	run.useNoStore()
	run.makeMistakes()
	run.fillNewStore()
	run.makePackages()
	run.handOut()
	run.transfer()
	run.damageAndRepair()
	return run.seen
}

func (s *session) readFrozenStore() {
	s.stage = "reading"
	s.json("--version", sameOrder, "version", "commit", "modified", "format")
	s.json("status", sameOrder)
	s.json("ls", sameOrder)
	for _, filter := range []string{"--public", "--waived", "--format aip", "--format exchange", "--state damaged", "--agency 9990001 --year 2015 --file F-2015-7 --disclosure 공개 --retention 30년"} {
		s.json("ls "+filter, sameOrder)
	}
	s.json("search 보수 회의", sameOrder)
	s.csv("ls")
	s.csv("search 보수")
	for _, id := range []string{frozenPlan, frozenPlan + "+954251ae", frozenMinutes, "9990001_S9_F-2015-7", "9990001_S9_F-2015-7_logical", "sample_1.2.410.999999.9.P1"} {
		s.json("show "+id, sameOrder)
	}
	s.json("log", sameOrder)
	s.json("log "+frozenMinutes, sameOrder)
	s.json("trust list", sameOrder)
	s.json("seal prove "+frozenMinutes, sameOrder)
	s.exit("archivectl seal prove " + frozenMinutes + " --out proof.json")
	s.json("extract "+frozenPlan+" extracted", sameOrder, "files", "bytes")
	s.json("ead --out aid.xml", sameOrder, "missing")
	s.json("ead --check aid.xml", mayGrow, "line")
	s.json("audit --read-only", anyOrder, "time")
	s.json("reindex", sameOrder)
}

func (s *session) useNoStore() {
	s.stage = "no store"
	named := s.store
	s.store = ""
	defer func() { s.store = named }()
	whole := testenv.ReadFile(s.t, "packages/plan.neo")
	testenv.WriteFile(s.t, "short.neo", whole[:len(whole)/2])
	s.json("verify --trust root.pem packages", sameOrder)
	s.json("verify --trust root.pem short.neo", sameOrder)
	s.json("verify packages/plan.neo", sameOrder)
	s.json("unpack --trust root.pem packages/minutes.neo3 unpacked", sameOrder, "files", "bytes")
	s.json("unpack --trust root.pem short.neo refused", sameOrder)
	s.json("seal verify proof.json packages/minutes.neo3 --accept untrusted-signer", sameOrder)
	s.json("seal verify proof.json packages/plan.neo --accept untrusted-signer", sameOrder)
	s.exit("archivectl --json ls")
	s.exit("archivectl schema neo2")
	s.exit("archivectl completion bash")
}

func (s *session) makeMistakes() {
	s.stage = "mistakes"
	for _, verb := range []string{
		"show absent", "log absent", "audit absent", "extract absent out", "export absent --bag out", "seal prove absent",
		"trust add short.neo", "trust remove 00000000",
		"absent", "ls --absent", "ls --year never", "audit --shard 3/2", "schema absent", "verify --accept absent short.neo",
		"ingest", "verify", "unpack", "search", "show", "extract", "export", "replicate", "repair", "trust add", "trust remove",
		"pack", "revise", "convert", "keygen", "seal", "seal prove", "seal verify", "dip issue", "dip open",
		"exchange check", "exchange receive", "exchange show", "exchange write", "exchange prepare", "exchange serve", "exchange send", "exchange status",
		"ls --store absent", "status --store absent", "audit --store absent", "log --store absent", "reindex --store absent",
		"init --store packages", "ingest absent", "verify absent", "repair --from absent", "ead --check absent",
	} {
		s.exit("archivectl --json " + verb)
	}
	s.exit("archivefs")
	s.exit("archivefs --absent store mnt")
	s.exit("archivefs absent packages")
}

func (s *session) fillNewStore() {
	s.stage = "new store"
	s.json("--store new init", sameOrder, "id", "format")
	s.json("--store new ingest packages/plan.neo", sameOrder)
	s.json("--store new trust add root.pem", sameOrder)
	s.json("--store new trust add root.pem root.pem", sameOrder)
	s.json("--store new ingest packages", sameOrder)
	s.json("--store new ingest packages/plan.neo short.neo", sameOrder)
	s.json("--store new ls", sameOrder, "ingested", "checked")
	s.json("--store new log "+frozenMinutes, mayGrow, "seq", "time", "prev", "hash", "inventory", "admission", "admitted")
	s.json("--store new trust remove root.pem", sameOrder)
	s.exit("archivectl --store new trust add root.pem")
}

func (s *session) makePackages() {
	s.stage = "making"
	testenv.WriteFile(s.t, "note.txt", []byte("지침\n"))
	testenv.WriteFile(s.t, "list.csv", []byte("title,id,documents\n지침,R-7,note.txt\n없음,R-8,absent.txt\n"))
	s.json("keygen keys --agency-code 9990001", sameOrder)
	for _, format := range []string{"neo2", "neo3", "aip"} {
		s.json("pack --format "+format+" --title 지침 --id R-9 --out made."+format+" note.txt"+trialSigner, sameOrder, "defaults")
	}
	s.json("pack --format neo3 --title 지침 --out made.neo3 note.txt"+trialSigner, sameOrder)
	s.json("pack --format neo3 --batch list.csv --out rows"+trialSigner, sameOrder, "defaults")
	s.json("revise packages/plan.neo --reason 정정 --title 새제목 --out revised.neo"+trialSigner, sameOrder)
	s.json("convert packages/plan.neo --out converted.neo3"+trialSigner, sameOrder)
}

func (s *session) handOut() {
	s.stage = "handing out"
	s.json("export "+frozenPlan+" --bag bag", sameOrder, "files", "bytes")
	s.json("export "+frozenPlan+" --bag packages", sameOrder)
	s.json("dip issue "+frozenPlan+" --out plan.dip"+trialSigner, sameOrder)
	s.json("dip open plan.dip opened --trust keys/root.pem", sameOrder, "time", "serial")
	s.json("dip open plan.dip distrusted --trust root.pem", sameOrder, "time", "serial")
	s.json("seal"+trialSigner, sameOrder, "time")
}

func (s *session) transfer() {
	const list = "9990001_TRANS_DTL_20170201093000"
	s.stage = "transfer"
	s.json("--store new exchange prepare 9990001_S9_F-2015-7 --out batch --time 20170201093000", sameOrder)
	// The keys and names that release 0.1.0 made up have been corrected, so the other verbs get the batch that it wrote.
	testenv.Check(s.t, os.RemoveAll("batch"))
	testenv.Check(s.t, os.CopyFS("batch", os.DirFS(testenv.Root("testdata/batch-0.1.0"))))
	s.json("exchange check batch --trust root.pem", sameOrder)
	s.json("exchange check batch --trust keys/root.pem", sameOrder)
	s.json("exchange show batch/"+list+".txt", sameOrder)
	s.csv("exchange show batch/9990001_TRANS_MST_20170201093000.txt")
	table := s.exit("archivectl exchange show batch/" + list + ".txt --csv")
	s.headings(list, table)
	testenv.WriteFile(s.t, list+".csv", table)
	s.json("exchange write "+list+".csv --out written", sameOrder)

	stop := s.serveInbox()
	defer stop()
	s.json("exchange send batch $INBOX_URL --trust keys/root.pem"+trialSigner, sameOrder)
	s.json("exchange status inbox", anyOrder, "time")
	s.json("--store new exchange receive batch --reply replies", sameOrder, "evidence")
}

// serveInbox starts a server on loopback, and puts its address in $INBOX_URL.
func (s *session) serveInbox() (stop func()) {
	server := s.command("archivectl", "exchange", "serve", "inbox", "--listen", "127.0.0.1:0", "--key", "keys/server.key", "--cert", "keys/server.pem", "--trust", "keys/root.pem")
	stderr, err := server.StderrPipe()
	testenv.Check(s.t, err)
	testenv.Check(s.t, server.Start())
	said, _ := bufio.NewReader(stderr).ReadString('\n')
	_, port, _ := strings.Cut(strings.TrimSpace(said), "https://127.0.0.1:")
	s.t.Setenv("INBOX_URL", "https://127.0.0.1:"+port)
	return func() {
		testenv.Check(s.t, server.Process.Signal(syscall.SIGTERM))
		testenv.Check(s.t, server.Wait())
	}
}

func (s *session) damageAndRepair() {
	s.stage = "sound"
	s.json("replicate replica", anyOrder, verdictTimes...)
	s.json("audit --quick "+frozenPlan, anyOrder, verdictTimes...)
	s.json("audit --head 0000000000000000 "+frozenMinutes, anyOrder, verdictTimes...)

	s.stage = "damaged"
	s.harmFrozenStore()
	s.t.Setenv("ALERT", "cat>>alerts.jsonl")
	s.json("audit --report audit.csv --metrics-file audit.prom --on-damage $ALERT", anyOrder, verdictTimes...)
	s.headings("audit.csv", testenv.ReadFile(s.t, "audit.csv"))
	s.metrics("audit.prom")
	s.jsonFile("alerts.jsonl", anyOrder, verdictTimes...)
	s.json("status", sameOrder, "oldestCheck", "oldestId", "storeChecked")
	s.json("ls --state damaged", sameOrder, "checked")
	s.json("extract "+frozenMinutes+" partial", sameOrder, "files", "bytes")
	s.exit("archivectl --store empty init")
	s.json("repair --from empty", anyOrder, verdictTimes...)
	s.json("repair --from replica", anyOrder, verdictTimes...)
}

// harmFrozenStore damages the minutes, and loses the contract.
func (s *session) harmFrozenStore() {
	testenv.FlipBit(s.t, glob("store/objects/*/*/*/v1/content/package/minutes.neo3")[0], 100, 0)
	contract := glob("store/objects/*/*/*/v1/content/package/contract.aip")[0]
	object, _, _ := strings.Cut(contract, "/v1/")
	testenv.Check(s.t, os.RemoveAll(object))
}
