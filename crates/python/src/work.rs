//! Long work that lets other Python threads run, and that Ctrl-C stops.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use homeon_input::Error;
use pyo3::Python;

use crate::fault::{Fault, Result};

const SIGNAL_PAUSE: Duration = Duration::from_millis(50);
/// A fitness function runs on these threads, and Python expects a main thread's stack.
const STACK_BYTES: usize = 16 << 20;

/// Runs `work` on so many `threads`, or one for each core with 0. If a signal's handler raises,
/// `work` is told to stop, and what it then returns is dropped.
///
/// Each call has a pool of its own, since a forked child would wait for ever on a shared one.
pub fn interruptible<T: Send>(
    py: Python,
    threads: usize,
    work: impl FnOnce(&AtomicBool) -> Result<T> + Send,
) -> Result<T> {
    py.detach(|| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let pool = pool.build().map_err(|error| {
            let error = Error::new(format!("cannot start the threads: {error}"));
            Fault::failed(error.help("ask for fewer with threads="))
        })?;
        let (stop, (sender, receiver)) = (&AtomicBool::new(false), mpsc::channel());
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(stop))));
            loop {
                match receiver.recv_timeout(SIGNAL_PAUSE) {
                    Ok(result) => return result,
                    Err(RecvTimeoutError::Timeout) => {}
                    // The end of the scope passes on the panic that caused this.
                    Err(RecvTimeoutError::Disconnected) => return Err(stopped()),
                }
                if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
                    stop.store(true, Ordering::Relaxed);
                    return Err(error.into());
                }
            }
        })
    })
}

/// What work that was told to stop ends with.
pub fn stopped() -> Fault {
    Fault::failed(Error::new("the work was stopped"))
}

/// Ends work that has been told to stop.
pub fn go_on(stop: &AtomicBool) -> Result<()> {
    if stop.load(Ordering::Relaxed) { Err(stopped()) } else { Ok(()) }
}

/// Whoever may wait here must not hold the GIL, unless the holder never needs it.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
