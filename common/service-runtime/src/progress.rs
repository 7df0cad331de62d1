//! A line that shows how long work is getting on, when stderr is a terminal.

use std::{
    io::{self, Write},
    sync::{LazyLock, Mutex, PoisonError},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

static LINE: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
/// The round, and the best cost.
static SHOWN: Mutex<(Option<u32>, Option<f64>)> = Mutex::new((None, None));

/// The line is there for as long as this is.
pub struct Progress(());

impl Progress {
    pub fn show() -> Self {
        // This target draws nothing into a pipe or a file.
        LINE.set_draw_target(ProgressDrawTarget::stderr());
        if !LINE.is_hidden() {
            LINE.set_style(
                ProgressStyle::with_template("{spinner} {msg}{elapsed_precise}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner()),
            );
            LINE.enable_steady_tick(Duration::from_millis(150));
        }
        Self(())
    }

    pub fn note_round(round: u32) {
        update(|shown| shown.0 = Some(round));
    }

    pub(crate) fn note_cost(cost: f64) {
        update(|shown| shown.1 = Some(cost));
    }
}

fn update(change: impl FnOnce(&mut (Option<u32>, Option<f64>))) {
    if LINE.is_hidden() {
        return;
    }
    let mut shown = SHOWN.lock().unwrap_or_else(PoisonError::into_inner);
    change(&mut shown);
    let round = shown.0.map(|round| format!("round {round}, ")).unwrap_or_default();
    LINE.set_message(
        round + &shown.1.map(|cost| format!("best cost {cost:.0}, ")).unwrap_or_default(),
    );
}

impl Drop for Progress {
    fn drop(&mut self) {
        LINE.finish_and_clear();
    }
}

/// Stderr, written above the line.
pub(crate) struct AboveProgress;

impl Write for AboveProgress {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LINE.suspend(|| io::stderr().write_all(bytes)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}
