//! Sets of addresses, spelled as `1-15,100`.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::link;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Addresses(pub BTreeSet<u8>);

impl FromStr for Addresses {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut all = BTreeSet::new();
        for part in text.split(',') {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            match [first, last].map(|end| link::address(end.trim())) {
                [Ok(0), _] => {
                    return Err("any meter may answer address 0, so it cannot be scanned");
                }
                [Ok(first), Ok(last)] if first <= last => all.extend(first..=last),
                _ => {
                    return Err(
                        "expected addresses from 1 to 255 or rising ranges, as in 1-15,100",
                    );
                }
            }
        }
        Ok(Self(all))
    }
}

impl Display for Addresses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all: Vec<u8> = self.0.iter().copied().collect();
        let runs = all.chunk_by(|a, b| b - a == 1).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        f.write_str(&runs.collect::<Vec<_>>().join(","))
    }
}
