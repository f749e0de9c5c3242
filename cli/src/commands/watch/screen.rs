//! The live table.

use std::collections::BTreeMap;
use std::env;
use std::time::Duration;

use console::{Term, truncate_str};
use jiff::Timestamp;
use jiff::tz::TimeZone;
use tokio::time::Instant;
use unicode_width::UnicodeWidthStr;

use super::{Outlet, Poll, SKIPPING, Subject};
use crate::failure::Failure;
use crate::interrupt::Interrupt;
use crate::{output, terminal};

// The cursor and line wrapping are left alone, so that even a kill leaves a usable terminal.
const ENTER: &str = "\x1B[?1049h";
const LEAVE: &str = "\x1B[?1049l";

/// How often the size of the terminal and the age of the values are looked at.
const REFRESH: Duration = Duration::from_millis(200);

/// Whether stdout is a terminal that can move its cursor.
pub(super) fn is_available() -> bool {
    let term = Term::stdout();
    // On Windows, asking for colours is what switches escape sequences on.
    term.is_term()
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
        && (cfg!(unix) || term.features().colors_supported())
}

/// The terminal's alternate screen. Dropping it leaves the last poll on the normal one.
pub(super) struct Screen<'s, 'a> {
    subject: &'s Subject<'a>,
    polls: u64,
    latest: Option<(Poll<'a>, Instant)>,
    last_sound: Option<Timestamp>,
    /// What the meter has cleared or may have lost, and when last. The next poll no longer has it.
    remembered: BTreeMap<String, Timestamp>,
    /// The rows on the screen, and its size.
    drawn: (Vec<String>, (u16, u16)),
}

impl<'s, 'a> Screen<'s, 'a> {
    pub(super) fn open(subject: &'s Subject<'a>) -> Result<Self, Failure> {
        output::print_raw(ENTER.as_bytes())?;
        let (remembered, drawn) = Default::default();
        Ok(Self { subject, polls: 0, latest: None, last_sound: None, remembered, drawn })
    }

    /// The state of the watch and its troubles, then the latest poll's table.
    fn content(&self, live: bool) -> (Vec<String>, String) {
        let Subject { device, meter, .. } = self.subject;
        let title = format!("{} at address {}", device.name, meter.address());
        let Some((poll, ended)) = &self.latest else {
            return (vec![format!("{title}: waiting for the first poll")], String::new());
        };
        let verdict = if poll.failed() { "FAILED" } else { "read" };
        let age = if live { format!(", {} s ago", ended.elapsed().as_secs()) } else { "".into() };
        let time = clock(poll.time);
        let mut messages = vec![format!("{title}: poll {} {verdict} at {time}{age}", self.polls)];
        if let Some(time) = self.last_sound.filter(|_| poll.failed()) {
            messages.push(format!("the last complete poll was at {}", clock(time)));
        }
        messages.extend(poll.reading.errors.iter().map(|error| format!("error: {error}")));
        messages.extend(poll.reading.warnings.iter().map(|warning| format!("warning: {warning}")));
        messages.extend(poll.late.then(|| format!("warning: {SKIPPING}")));
        messages.extend(self.remembered.iter().map(|(what, at)| format!("{}: {what}", clock(*at))));
        (messages.iter().map(|it| terminal::escape(it)).collect(), poll.reading.table(device))
    }

    fn draw(&mut self) -> Result<(), Failure> {
        let size @ (height, width) = Term::stdout().size();
        let (messages, table) = self.content(true);
        let frame = (fit(&messages, &table, height.into(), width.into()), size);
        if frame != self.drawn {
            // Each row is erased before it is written: after a full row, erasing eats its last cell.
            let rows: Vec<String> = frame.0.iter().map(|row| format!("\x1B[2K{row}")).collect();
            output::print_raw(format!("\x1B[H{}\r\n\x1B[J", rows.join("\r\n")).as_bytes())?;
            self.drawn = frame;
        }
        Ok(())
    }
}

impl<'a> Outlet<'a> for Screen<'_, 'a> {
    async fn idle(&mut self) -> Failure {
        loop {
            if let Err(failure) = self.draw() {
                return failure;
            }
            tokio::time::sleep(REFRESH).await;
        }
    }

    async fn show(&mut self, mut poll: Poll<'a>, _: &mut Interrupt) -> Result<(), Failure> {
        let device = self.subject.device;
        let lost = poll.reading.groups.iter().filter(|group| group.flags_may_be_lost);
        let lost = lost.map(|it| format!("a flag of `{}` may have been lost", device[it.id].name));
        let passing = poll.cleared(device).into_iter().chain(lost);
        self.remembered.extend(passing.map(|what| (what, poll.time)));
        poll.late &= self.latest.as_ref().is_some_and(|(before, _)| !before.failed());
        if !poll.failed() {
            self.last_sound = Some(poll.time);
        }
        self.polls += 1;
        self.latest = Some((poll, Instant::now()));
        self.draw()
    }
}

impl Drop for Screen<'_, '_> {
    fn drop(&mut self) {
        // A terminal that takes no more output needs no restoring.
        let _ = output::print_raw(LEAVE.as_bytes());
        if self.latest.is_some() {
            let (messages, table) = self.content(false);
            let _ = output::print(&format!("{}\n\n{table}", messages.join("\n")));
        }
    }
}

fn clock(time: Timestamp) -> String {
    format!("{:.0}", TimeZone::system().to_datetime(time).time())
}

/// The rows for a terminal, whose last row is the cursor's. Messages wrap, and values are cut with
/// a mark, so that part of a number never passes for the whole.
fn fit(messages: &[String], table: &str, height: usize, width: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for message in messages {
        let first = rows.len();
        for word in message.split(' ') {
            match rows[first..].last_mut() {
                Some(row) if row.width() + word.width() < width => *row += &format!(" {word}"),
                Some(_) => rows.push(format!("  {word}")),
                None => rows.push(word.into()),
            }
        }
    }
    rows.extend([""].into_iter().chain(table.lines()).map(String::from));
    let room = height.saturating_sub(1).max(1);
    if rows.len() > room {
        let hidden = rows.split_off((room - 1).max(1)).len();
        rows.push(format!("… {hidden} more rows; name the groups or fields to watch"));
    }
    let cut = |row: &String| {
        if row.width() > width { truncate_str(row, width, "…").into() } else { row.clone() }
    };
    rows.iter().take(room).map(cut).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &str = "current\n  flow    12.345 m3/h\n  name    流量計\n  volume  1\n";

    #[test]
    fn messages_wrap_and_what_is_cut_is_marked() {
        let rows = fit(&["error: the meter is silent".into()], TABLE, 7, 14);
        let expected = ["error: the", "  meter is", "  silent", "", "current", "… 3 more rows…"];
        assert_eq!(rows, expected);
        assert_eq!(fit(&["ok".into()], TABLE, 7, 14)[3], "  flow    12.…");
    }

    #[test]
    fn the_rows_fit_a_terminal_of_any_size() {
        for (height, width) in (1..12).flat_map(|height| (1..30).map(move |width| (height, width)))
        {
            let rows = fit(&["poll 1 FAILED at noon".into()], TABLE, height, width);
            assert!((1..height.max(2)).contains(&rows.len()), "{rows:?}");
            assert!(rows.iter().all(|row| row.width() <= width), "{rows:?} in {width}");
        }
    }
}
