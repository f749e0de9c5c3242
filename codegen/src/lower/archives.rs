//! Archives.

use meterc_runtime::codec::Time;
use meterc_runtime::profile::{self, Period, Test, Variable};

use super::conditions::Use;
use super::references::Target;
use super::steps::Procedure;
use super::types::Type;
use super::{Lowering, about, all, optional};
use crate::check::{counted, listed};
use crate::diagnostic::{Diagnostic, Path};
use crate::ir::{
    Action, Archive, ChangeLog, Condition, FieldId, Item, Kind, Range, Record, Step, TypeId, Walk,
    Window,
};
use crate::syntax::{self, Literal};

const MAX_PERIOD: u64 = 366 * 86_400;
/// The simulator holds them all.
const MAX_DEPTH: i128 = 1_000_000;

impl Lowering<'_> {
    pub(super) fn archives(&mut self) {
        for (name, it) in &self.source.archives {
            let path = Path::default().key("archives").key(name);
            let record = self.resolve(&it.record, &path.key("record")).and_then(|ty| match ty {
                Type::Record { id, .. } => Some(id),
                _ => self.findings.fail(
                    Diagnostic::error(format!("`{}` is not a record", it.record))
                        .at(&path.key("record"), "must name a type that has `record`"),
                ),
            });
            let archive = self.archive(name, it, record, &path);
            self.device.archives.extend(archive);
        }
    }

    fn archive(
        &self,
        name: &str,
        it: &syntax::Archive,
        ty: Option<TypeId>,
        path: &Path,
    ) -> Option<Archive> {
        let when = optional(it.when.as_ref(), |when| {
            self.condition(when, "", Use::Alone, &path.key("when"))
        });
        let period = optional(it.period, |period| self.period(period, &path.key("period")));
        let depth = optional(it.depth, |depth| {
            self.findings.integer(depth, 1..=MAX_DEPTH, &path.key("depth"))
        });
        let select = self.steps(&it.select, Procedure::Other, &path.key("select"));
        let ways = [("bounds", it.bounds.is_some()), ("rows", it.rows.is_some())];
        let way = self.findings.one_of(path, &ways, &format!("the archive `{name}`"));
        let walk = way.and(when.as_ref()).and_then(|when| self.walk(it, when.as_ref(), path));
        let seek = way.and_then(|()| self.seek(it, walk.as_ref(), &path.key("seek")));

        let (ty, record) = ty.map(|ty| (ty, self.device.record(ty)))?;
        let time = self.record_time(it, record, path);
        let window = self.window(name, it, record, &path.key("window"));
        let marks = all(it
            .marks
            .iter()
            .map(|(name, literal)| self.mark(record, name, literal, &path.key("marks").key(name))));
        let log = optional(it.logs_changes.as_ref(), |log| {
            self.change_log(log, ty, &path.key("logs_changes"))
        });
        let (time_field, time) = time?;
        Some(Archive {
            name: name.into(),
            about: about(&it.doc, &it.assumed, path),
            record: ty,
            time_field,
            time,
            period: period?,
            depth: depth?,
            when: when?,
            marks: marks?,
            walk: walk?,
            select: select?,
            seek: seek?,
            window: window?,
            logs_changes: log?,
        })
    }

    fn period(&self, period: syntax::Period, path: &Path) -> Option<Period> {
        match period {
            syntax::Period::Month => Some(Period::Months(1)),
            syntax::Period::Year => Some(Period::Months(12)),
            syntax::Period::Fixed(time)
                if time.subsec_nanos() == 0 && (1..=MAX_PERIOD).contains(&time.as_secs()) =>
            {
                Some(Period::Seconds(time.as_secs() as u32))
            }
            syntax::Period::Fixed(_) => self.findings.fail(
                Diagnostic::error("`period` is out of range")
                    .at(path, "must be whole seconds, from one second to a year"),
            ),
        }
    }

    /// A field that says how far the archive goes.
    fn extent(&self, name: &str, when: Option<&Condition>, path: &Path) -> Option<Target> {
        let target = self.target(name, "", path)?;
        let guarded = self.device[target.field].when.as_ref() == when;
        self.dependable(target.field, if guarded { Use::Guarded } else { Use::Alone }, path)?;
        Some(target)
    }

    fn walk(&self, it: &syntax::Archive, when: Option<&Condition>, path: &Path) -> Option<Walk> {
        if let Some(bounds) = &it.bounds {
            let end = |name: &str, key| {
                let path = path.key("bounds").key(key);
                let target = self.extent(name, when, &path)?;
                match target.layout.kind {
                    Kind::Time(time) => Some((target.field, time)),
                    _ => self.ill_typed(&target, "`time_t` or a date type", &path),
                }
            };
            let (oldest, newest) = (end(&bounds.oldest, "oldest"), end(&bounds.newest, "newest"));
            self.findings.require(it.period.is_some(), || {
                Diagnostic::error("an archive that is sought by time needs a `period`")
                    .at_key(&path.key("bounds"), "makes it sought by time")
                    .help("add `period:` with `hour`, `day`, `month`, `year` or a time such as `30min`")
            })?;
            self.findings.require(bounds.oldest != bounds.newest, || {
                Diagnostic::error("both bounds are the same field")
                    .at(&path.key("bounds").key("newest"), "is also `oldest`")
            })?;
            return Some(Walk::ByTime {
                oldest: oldest?,
                newest: newest?,
                zero_seeks_newest: bounds.zero_seeks_newest,
            });
        }
        let (rows, path) = (it.rows.as_ref()?, path.key("rows"));
        let first = optional(rows.first, |first| {
            self.findings.integer(first, 0..=0xFFFF, &path.key("first"))
        });
        let end = optional(rows.end_exception, |code| {
            self.findings.exception_code(code, &path.key("end_exception"))
        });
        let count = optional(rows.count.as_ref(), |name| {
            let target = self.extent(name, when, &path.key("count"))?;
            match target.layout.kind {
                Kind::Integer(int, None) => Some((target.field, int)),
                _ => self.ill_typed(&target, "an unscaled integer", &path.key("count")),
            }
        });
        self.findings.require(rows.newest_first || rows.count.is_some(), || {
            Diagnostic::error("the newest row of this archive cannot be found")
                .at_key(&path, "needs `count`, or `newest_first: true`")
        })?;
        Some(Walk::ByIndex {
            first: first?.unwrap_or(0),
            newest_first: rows.newest_first,
            count: count?,
            end_exception: end?,
        })
    }

    fn seek(&self, it: &syntax::Archive, walk: Option<&Walk>, path: &Path) -> Option<Vec<Step>> {
        let (procedure, name) = match it.bounds {
            Some(_) => (Procedure::SeekByTime, "$time"),
            None => (Procedure::SeekByIndex, "$index"),
        };
        let steps = self.steps(&it.seek, procedure, path)?;
        let mut variables = steps.iter().flat_map(|step| match &step.action {
            Action::Write { variables, .. } => variables.as_slice(),
            _ => &[],
        });
        let sought = variables
            .find(|it| matches!(it, Variable::Time(_) | Variable::Index(_)))
            .or_else(|| {
                self.findings.fail(
                    Diagnostic::error(format!("`seek` never writes `{name}`"))
                        .at_key(path, "would show the same records every time"),
                )
            })?;
        if let (Variable::Index(int), Some(Walk::ByIndex { first, .. })) = (sought, walk) {
            let last =
                i128::from(*first) + it.depth.map_or(1, |depth| depth.0.clamp(1, MAX_DEPTH)) - 1;
            let most = int.limits().1;
            self.findings.require(last <= most, || {
                Diagnostic::error(format!("`seek` cannot reach row {last}"))
                    .at_key(path, format!("writes `$index` to a field that holds at most {most}"))
            })?;
        }
        Some(steps)
    }

    /// The position among a record's fields of the one called `name`.
    fn position<'r>(
        &self,
        record: &'r Record,
        name: &str,
        path: &Path,
    ) -> Option<(usize, &'r Item)> {
        let item = self.part(record.items(), name, path)?;
        Some((record.fields.iter().position(|field| field.item.name == name)?, item))
    }

    fn unsuitable<T>(&self, item: &Item, needs: &str, path: &Path) -> Option<T> {
        self.ill_typed(&in_record(item), needs, path)
    }

    fn record_time(
        &self,
        it: &syntax::Archive,
        record: &Record,
        path: &Path,
    ) -> Option<(usize, Time)> {
        let times = record.items().filter(|item| matches!(item.layout.kind, Kind::Time(_)));
        let times: Vec<&str> = times.map(|item| item.name.as_str()).collect();
        let name = match (&it.time, &times[..]) {
            (Some(name), _) => name,
            (None, [only]) => *only,
            (None, []) => {
                return self.findings.fail(
                    Diagnostic::error(format!("the record `{}` has no time", it.record))
                        .at(&path.key("record"), "needs a field of `time_t` or a date type"),
                );
            }
            (None, _) => {
                return self.findings.fail(
                    Diagnostic::error(format!("the record `{}` has several times", it.record))
                        .at(&path.key("record"), "which one dates it?")
                        .help(format!("add `time:` with {}", listed(times, "or"))),
                );
            }
        };
        let (index, item) = self.position(record, name, &path.key("time"))?;
        match item.layout.kind {
            Kind::Time(time) => Some((index, time)),
            _ => self.unsuitable(item, "`time_t` or a date type", &path.key("time")),
        }
    }

    fn window(
        &self,
        name: &str,
        it: &syntax::Archive,
        record: &Record,
        path: &Path,
    ) -> Option<Window> {
        let (window, findings) = (&it.window, self.findings);
        let start =
            self.address(window.at, window.table.map(|table| (table, path)), &path.key("at"));
        let slots = optional(window.slots, |slots| {
            findings.integer::<u16>(slots, 1..=0xFFFF, &path.key("slots"))
        });
        let stride = optional(window.stride, |stride| {
            findings.integer::<u16>(stride, 1..=0xFFFF, &path.key("stride"))
        });
        let (table, address) = start?;
        findings.require(!table.holds_bits(), || {
            Diagnostic::error(format!("a window cannot be in the {} table", table.word()))
                .at(&path.key("table"), "must be `holding` or `input`")
        })?;
        let (registers, step) =
            (record.padded_size() as u16 / 2, self.device.addresses_per_register);
        self.fits_request(
            table,
            registers.into(),
            &it.record,
            &Path::default().key("types").key(&it.record),
        )?;
        let stride = stride?.unwrap_or(registers * step);
        findings.require(stride % step == 0, || {
            Diagnostic::error("each slot must start a register")
                .at(&path.key("stride"), "counts bytes, so it must be even")
        })?;
        findings.require(stride / step >= registers, || {
            Diagnostic::error(format!("the record `{}` is larger than its stride", it.record))
                .at(
                    &path.key("stride"),
                    format!("leaves {} for each", counted(stride / step, "register")),
                )
                .at_key(
                    &Path::default().key("types").key(&it.record),
                    format!("takes {} bytes, or {registers} registers", record.size),
                )
        })?;
        let (stride, slots) = (stride / step, slots?.unwrap_or(1));
        let count = u64::from(stride) * u64::from(slots - 1) + u64::from(registers);
        self.span((table, address), count, name, &path.key("at"))?;
        Some(Window { table, address, stride, slots })
    }

    fn mark(
        &self,
        record: &Record,
        name: &str,
        literal: &Literal,
        path: &Path,
    ) -> Option<profile::Condition> {
        let target = in_record(self.part(record.items(), name, path)?);
        let int = self.compared(&target, path)?;
        let (number, _) = self.stored(&target, literal, path)?;
        Some(profile::Condition::new(int, Test::Within(number, number)))
    }

    fn change_log(&self, log: &syntax::ChangeLog, ty: TypeId, path: &Path) -> Option<ChangeLog> {
        let record = self.device.record(ty);
        let role = |name: &str, key, needs, suits: &dyn Fn(&Kind) -> bool| {
            let (index, item) = self.position(record, name, &path.key(key))?;
            if suits(&item.layout.kind) {
                Some(index)
            } else {
                self.unsuitable(item, needs, &path.key(key))
            }
        };
        let names_fields = |kind: &Kind| match kind {
            Kind::Enum(ty, _) => self.source.types.get(&self.device[*ty].name).is_none_or(|it| {
                it.values.iter().flatten().any(|(_, value)| value.field.is_some())
            }),
            _ => false,
        };
        let holds_value = |kind: &Kind| {
            matches!(kind, Kind::Integer(..) | Kind::Float(..) | Kind::Variant { .. })
        };
        let setting = role(
            &log.setting,
            "setting",
            "`field_address`, or an enum whose values have `field`",
            &names_fields,
        );
        let old = role(&log.old, "old", "a number or variants", &holds_value);
        let new = role(&log.new, "new", "a number or variants", &holds_value);
        self.findings.require(log.old != log.new, || {
            Diagnostic::error("the old and the new value are the same field")
                .at(&path.key("new"), "is also `old`")
        })?;
        let with = path.key("with");
        let taken = [&log.setting, &log.old, &log.new]
            .map(|name| (name.as_str(), log.with.contains_key(name)));
        self.findings.refuse_keys(&with, &taken, "`with`", "its value comes from the change")?;
        let whole = Item {
            name: self.device[ty].name.clone(),
            type_name: self.device[ty].name.clone(),
            about: self.device[ty].about.clone(),
            layout: Kind::Record(ty, 0).into(),
            unit: None,
            range: Range::default(),
            example: None,
        };
        let values = Literal::Map(log.with.clone());
        let (data, variables) =
            self.image(&whole, &values, record.padded_size(), Procedure::ChangeLog, &with)?;
        Some(ChangeLog { setting: setting?, old: old?, new: new?, data, variables })
    }
}

fn in_record(item: &Item) -> Target {
    Target {
        field: FieldId(0),
        name: item.name.clone(),
        layout: item.layout.clone(),
        origin: item.about.origin.clone(),
    }
}
