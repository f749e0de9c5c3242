//! Bringing a download to the first record that an export lacks.

use std::collections::HashSet;

use jiff::SignedDuration;

use super::download::Download;
use super::file::{Export, refusal};
use super::format::Shape;
use super::overlap::Overlap;
use crate::failure::Failure;
use crate::terminal;

/// How many hours before the file's last record each search starts. After a clock was set back, a
/// search by time may land beyond that record. When all have failed, the whole archive is read.
const HOURS_BACK: [i64; 3] = [0, 24, 24 * 32];

/// Records that the export lacks, which come before the rest of the download.
#[derive(Default)]
pub(super) struct Lacking {
    pub images: Vec<Vec<u8>>,
    /// Why the download ended, if it failed.
    pub failure: Option<Failure>,
}

/// `export` holds at least one record.
pub(super) async fn resume(
    download: &mut Download<'_>,
    shape: Shape<'_>,
    export: &Export<'_>,
) -> Result<Lacking, Failure> {
    let (file, lines) = (&export.history.records, &export.lines);
    let stored: HashSet<_> = file.iter().collect();
    let last_time = file.last().and_then(|last| lines.time(last));
    let back = |hours| Some(last_time?.saturating_sub(SignedDuration::from_hours(hours)));
    let mut starts = HOURS_BACK.into_iter().map_while(back);
    loop {
        let start = starts.next();
        download.start(|all| if let Some(at) = start { all.starting_at(at) } else { all }).await;
        let mut overlap = Overlap::new(file, &stored);
        // For each record given to `overlap`, how many images there are up to and with its own.
        let (mut images, mut counts) = (Vec::new(), Vec::new());
        // Which images the file has.
        let mut shared = Vec::new();
        let failure = loop {
            let image = match download.next().await {
                Ok(Some(image)) => image,
                end => break end.err(),
            };
            // One that cannot be decoded was never stored.
            let line = shape.decode(&image).ok().map(|record| lines.line(&record));
            let is_later = shape.time(&image) > last_time;
            images.push(image);
            let Some(cells) = line.and_then(|line| lines.cells(&line).ok()) else { continue };
            counts.push(images.len());
            let is_new = overlap.push(cells);
            shared.extend((!is_new).then_some(images.len() - 1));
            if is_new && (overlap.end().is_some() || is_later && start.is_some()) {
                break None;
            }
        };
        let shares = !shared.is_empty();
        let mut times = images.iter().filter_map(|image| shape.time(image));
        let oldest = times.clone().next();
        // After a failure, only this shows that the file's end is not further on.
        let all_later = last_time.is_some_and(|last| oldest.is_some() && times.all(|it| it > last));
        match (overlap.end(), failure) {
            (Some(end), None) => {
                return Ok(Lacking { images: images.split_off(counts[end - 1]), failure: None });
            }
            (None, None) if start.is_some() => {}
            (None, None) if images.is_empty() => return Ok(Lacking::default()),
            // The file's last record was the newest once, and no seek reaches it any more.
            (None, None) if shares && download.skipped => {
                let later = images.into_iter().enumerate().skip(shared[0]);
                let lacking = later.filter(|(at, _)| shared.binary_search(at).is_err());
                let images = lacking.map(|(_, image)| image).collect();
                return Ok(Lacking { images, failure: None });
            }
            (None, None) if shares || oldest.is_some_and(|oldest| Some(oldest) <= last_time) => {
                return Err(refusal(
                    export.path,
                    "its last record is not in the meter, though older ones are; it is of another \
                     meter or archive, or was edited, so start a new file",
                ));
            }
            (None, failure) if failure.is_none() || start.is_none() && all_later => {
                let (path, name) = (export.path.display(), &shape.archive.name);
                let between = last_time.zip(oldest).map(|(a, b)| format!(" between {a} and {b}"));
                terminal::warn(format_args!(
                    "{path} may have a gap{}: `{name}` was overwritten or erased past the file's last record",
                    between.unwrap_or_default()
                ));
                return Ok(Lacking { images, failure });
            }
            (_, failure) => return Ok(Lacking { images: Vec::new(), failure }),
        }
    }
}
