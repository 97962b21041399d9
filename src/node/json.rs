//! Replies as JSON, which V8 reads much faster than N-API builds objects.

use std::time::Duration;

use serde_json::{Value, json};

use crate::diagnostic::Severity;
use crate::project::{Failure, Place, Reply, Reported};

pub fn fault(kind: &str, message: &str) -> String {
    json!({ "failure": kind, "message": message }).to_string()
}

pub fn reply(reply: &Reply) -> String {
    let report = match reply {
        Ok(report) => report,
        Err(Failure::Config(message)) => return fault("config", message),
        Err(Failure::Cancelled) => return fault("cancelled", "The check was cancelled."),
        Err(Failure::Internal(cause)) => return fault("internal", &format!("Millrace failed: {cause}.")),
    };
    let changed = report
        .changed
        .iter()
        .map(|one| Value::Array(vec![one.file.as_str().into(), one.diagnostics.iter().map(diagnostic).collect()]));
    let mut reply = json!({
        "startsAfresh": report.starts_afresh,
        "files": report.file_count,
        "parsed": report.parsed,
        "checked": report.checked,
        "stages": times(&report.timings.stages),
        "slowest": times(&report.timings.slowest),
    });
    reply["changed"] = changed.collect();
    if let Some(coverage) = &report.coverage {
        let rows = coverage.iter().map(|(file, it)| json!([file, it.expressions, it.untyped, it.unsupported]));
        reply["coverage"] = rows.collect();
    }
    reply.to_string()
}

/// `[name, milliseconds]` for each.
fn times(times: &[(impl AsRef<str>, Duration)]) -> Value {
    times.iter().map(|(name, time)| json!([name.as_ref(), time.as_secs_f64() * 1000.0])).collect()
}

/// `[code, severity, place, ...related]`.
fn diagnostic(reported: &Reported) -> Value {
    let severity = if reported.severity == Severity::Error { "error" } else { "warning" };
    let places = std::iter::once(&reported.place).chain(&reported.related).map(place);
    [reported.code.as_str().into(), severity.into()].into_iter().chain(places).collect()
}

fn place(Place { file, start, end, message }: &Place) -> Value {
    json!([file, start.line, start.column, end.line, end.column, message])
}
