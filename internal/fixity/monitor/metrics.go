package monitor

import (
	"net"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"archivefs/internal/archive"
	"archivefs/internal/fixity"
	"archivefs/internal/index"
	"archivefs/internal/store"
)

// Metrics are an archive's, for Prometheus. The gauges are read from the index
// at each gathering, so they include what other processes have found.
type Metrics struct {
	registry *prometheus.Registry
	verdicts *prometheus.CounterVec
}

// state is what the gauges show.
type state struct {
	*index.Overview
	oldest time.Time
}

var gauges = []struct {
	name, help string
	value      func(*state) float64
}{
	{"packages", "Packages in the store.", func(s *state) float64 { return float64(s.Packages) }},
	{"objects", "Stored revisions.", func(s *state) float64 { return float64(s.Objects) }},
	{"size_bytes", "Size of the packages as received.", func(s *state) float64 { return float64(s.Bytes) }},
	{"objects_damaged", "Stored revisions last found damaged.", func(s *state) float64 { return float64(s.Damaged) }},
	{"objects_missing", "Stored revisions last found missing.", func(s *state) float64 { return float64(s.Missing) }},
	{"store_damaged", "1 if the log or the store's own files were last found damaged.", func(s *state) float64 {
		return map[bool]float64{true: 1}[s.StoreDamaged]
	}},
	{"oldest_check_timestamp_seconds", "Last full check of the revision longest unchecked.", func(s *state) float64 { return float64(s.oldest.Unix()) }},
	{"store_check_timestamp_seconds", "Last check of the log and the store's own files.", func(s *state) float64 { return float64(max(0, s.StoreChecked.Unix())) }},
}

// replicaGauges have a sample for each replica.
var replicaGauges = []struct {
	name, help string
	value      func(index.Replica) float64
}{
	{"replica_behind_changes", "Changes that the replica lacks.", func(r index.Replica) float64 { return float64(r.Behind) }},
	{"replica_ahead_changes", "Changes that the replica has and the store lacks.", func(r index.Replica) float64 { return float64(r.Ahead) }},
	{"replica_timestamp_seconds", "Last replication to the replica.", func(r index.Replica) float64 { return float64(max(0, r.Replicated.Unix())) }},
}

type collector struct {
	archive *archive.Archive
	// descs are those of gauges, and then those of replicaGauges.
	descs []*prometheus.Desc
}

func (c collector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range c.descs {
		out <- desc
	}
}

func (c collector) Collect(out chan<- prometheus.Metric) {
	overview, err := c.archive.QuickOverview()
	if err != nil {
		out <- prometheus.NewInvalidMetric(c.descs[0], err) // no figures rather than zeros, which would read as good news
		return
	}
	s := &state{overview, c.archive.Now()}
	if s.Oldest != nil {
		s.oldest = s.Oldest.Fixity.Verified
	}
	for i, g := range gauges {
		out <- prometheus.MustNewConstMetric(c.descs[i], prometheus.GaugeValue, g.value(s))
	}
	for _, r := range s.Replicas {
		for i, g := range replicaGauges {
			out <- prometheus.MustNewConstMetric(c.descs[len(gauges)+i], prometheus.GaugeValue, g.value(r), r.ID, r.Location)
		}
	}
}

// NewMetrics returns an archive's metrics.
func NewMetrics(a *archive.Archive) *Metrics {
	labels := prometheus.Labels{"store": a.ID()}
	c := collector{archive: a}
	for _, g := range gauges {
		c.descs = append(c.descs, prometheus.NewDesc("archivefs_"+g.name, g.help, nil, labels))
	}
	for _, g := range replicaGauges {
		c.descs = append(c.descs, prometheus.NewDesc("archivefs_"+g.name, g.help, []string{"replica", "location"}, labels))
	}
	m := &Metrics{prometheus.NewRegistry(), prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "archivefs_verdicts_total", Help: "Verdicts on stored revisions that this process has reached.", ConstLabels: labels,
	}, []string{"status"})}
	for _, status := range []store.Outcome{store.OK, store.Damaged, store.Missing, store.Unchecked, fixity.Repaired} {
		m.verdicts.WithLabelValues(string(status))
	}
	m.registry.MustRegister(c, m.verdicts)
	return m
}

// Count counts a verdict.
func (m *Metrics) Count(v fixity.Verdict) {
	if v.Object != "" {
		m.verdicts.WithLabelValues(string(v.Status)).Inc()
	}
}

// WriteFile replaces a file for node_exporter's textfile collector, in one step.
func (m *Metrics) WriteFile(name string) error { return prometheus.WriteToTextfile(name, m.registry) }

// Listen serves /metrics until stop is called, and returns the address. One that names no host is on loopback.
func (m *Metrics) Listen(address string) (bound net.Addr, stop func(), err error) {
	if host, port, err := net.SplitHostPort(address); err == nil && host == "" {
		address = net.JoinHostPort("127.0.0.1", port)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, nil, err
	}
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}))
	server := &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it ends only with stop
	return listener.Addr(), func() { _ = server.Close() }, nil
}
