//! Prometheus metrics. None holds a cost or a name from a case.

use std::sync::LazyLock;

use prometheus_client::{
    encoding::text::encode,
    metrics::{
        counter::Counter,
        family::Family,
        gauge::Gauge,
        histogram::{Histogram, exponential_buckets},
    },
    registry::Registry,
};

type Labels = Vec<(&'static str, String)>;

pub(crate) struct Metrics {
    pub(crate) calls: Family<Labels, Counter>,
    pub(crate) call_seconds: Family<Labels, Histogram, fn() -> Histogram>,
    pub(crate) solves: Gauge,
    registry: Registry,
}

pub(crate) static METRICS: LazyLock<Metrics> = LazyLock::new(|| {
    let mut metrics = Metrics {
        calls: Family::default(),
        call_seconds: Family::new_with_constructor(|| {
            Histogram::new(exponential_buckets(0.001, 4.0, 11))
        }),
        solves: Gauge::default(),
        registry: Registry::with_prefix("tailpact"),
    };
    metrics.registry.register("calls", "gRPC calls, by method and status", metrics.calls.clone());
    metrics.registry.register(
        "call_seconds",
        "Time to the first reply of a gRPC call",
        metrics.call_seconds.clone(),
    );
    metrics.registry.register("solves", "Solves that are running", metrics.solves.clone());
    metrics
});

impl Metrics {
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        encode(&mut text, &self.registry).map_or_else(|_| String::new(), |()| text)
    }
}
