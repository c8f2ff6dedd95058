//! Keeps a number of workers busy, with a progress bar on a terminal.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use omegasup_frontend::failure::Failure;
use omegasup_frontend::text::plain;

use crate::output::console;
use crate::process::signals;

/// Calls `work` on `jobs` items at a time, and `finished` with each index and result as it comes.
/// After a signal no further item is begun.
pub fn for_each<T: Sync, R: Send>(
    activity: &'static str,
    items: &[T],
    jobs: usize,
    name: impl Fn(&T) -> String,
    work: impl Fn(&T) -> Option<R> + Sync,
    mut finished: impl FnMut(usize, R) -> Result<(), Failure>,
) -> Result<(), Failure> {
    enum News<R> {
        Began,
        Ended(Option<R>),
    }
    let template = "{prefix} [{bar:24}] {pos}/{len} {elapsed} {wide_msg}";
    let bar = console::progress(Some(items.len()), template).with_prefix(activity);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    let (next, (sender, news)) = (AtomicUsize::new(0), mpsc::channel());
    let result = thread::scope(|scope| {
        for sender in vec![sender; jobs.min(items.len())] {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                while signals::received().is_none() {
                    let index = next.fetch_add(1, Relaxed);
                    let item = items.get(index)?;
                    sender.send((index, News::Began)).ok()?;
                    sender.send((index, News::Ended(work(item)))).ok()?;
                }
                Some(())
            });
        }
        let mut running = BTreeMap::new();
        for (index, news) in news {
            if let News::Ended(result) = news {
                running.remove(&index);
                result.map_or(Ok(()), |result| finished(index, result))?;
                bar.inc(1);
            } else {
                running.insert(index, plain(name(&items[index])));
            }
            bar.set_message(running.values().cloned().collect::<Vec<_>>().join(", "));
        }
        Ok(())
    });
    bar.finish_and_clear();
    result
}
