//! The least solution of a system mod k, by deriving sets of trees bottom up and pumping the cycles among them.
//!
//! Each stored set is combined once with each stored set of a sibling. So every tree is in just one counted set, stored
//! or waiting, or has a child that is waiting, unless its vector is saturated. When nothing waits, the series are exact.

use cfg_lsp_grammar::{Budget, Stop};

use super::agenda::{Agenda, Postponed, Waiting, no_child};
use super::history::{Cycle, History, Origin, Step};
use super::linear::Linear;
use super::linear_sets::Entry;
use super::periods::{PeriodTable, Periods};
use super::pumps::Pumps;
use super::series::Series;
use super::shorten::shorten;
use super::system::{Node, System};
use super::vector::LONGEST;

pub(super) struct Engine<'a> {
    system: &'a System,
    k: u64,
    /// If set, nothing is pumped, and the series are exact up to this length only.
    horizon: Option<u64>,
    budget: &'a Budget,
    table: PeriodTable<'a>,
    series: Vec<Series>,
    stored_since_trim: Vec<usize>,
    pumps: Pumps,
    agenda: Agenda<'a>,
    history: History,
}

impl<'a> Engine<'a> {
    /// The start's series, and the table of its periods.
    pub(super) fn solve(
        system: &'a System,
        k: u64,
        horizon: Option<u64>,
        budget: &'a Budget,
    ) -> Result<(Series, PeriodTable<'a>), Stop> {
        let mut engine = Self {
            system,
            k,
            horizon,
            budget,
            table: PeriodTable::new(budget),
            series: vec![Series::default(); system.nodes.len()],
            stored_since_trim: vec![0; system.nodes.len()],
            pumps: Pumps::new(system),
            agenda: Agenda::new(system, k, horizon.unwrap_or(u64::MAX)),
            history: History::new(system),
        };
        (0..system.components.len()).try_for_each(|component| engine.solve_component(component))?;
        Ok((engine.series.swap_remove(0), engine.table))
    }

    fn solve_component(&mut self, component: usize) -> Result<(), Stop> {
        let (system, mut longest) = (self.system, 0);
        let members = &system.components[component];
        self.history.clear();
        self.pumps.begin_component(members, system, self.budget)?;
        for &rule in members.iter().flat_map(|&node| &system.nodes[node].rules) {
            self.budget.tick()?;
            match system.rules[rule].children.first() {
                None => self.agenda.derive(rule, [&no_child(), &no_child()], &self.series, &mut self.table)?,
                Some(&child) => {
                    for left in self.series[child].iter().collect::<Vec<_>>() {
                        self.combine(rule, 0, &left, None)?;
                    }
                }
            }
        }
        self.agenda.frontier = 0;
        loop {
            while let Some(postponed) = self.agenda.resume() {
                for rest in postponed {
                    let node = system.rules[rest.rule].children[rest.side];
                    if self.series[node].saturated.get(&rest.item.0).is_some() {
                        self.combine_saturated(rest)?;
                    }
                }
            }
            let Some((node, batch)) = self.agenda.pop(&self.table) else { break };
            let length = batch[0].0.base.length();
            if length > longest && self.horizon.is_none() {
                longest = length;
                let parts = system.components.len();
                self.budget.progress(|| format!("part {} of {parts}, vectors of length {length}", component + 1));
            }
            self.take_batch(node, batch)?;
        }
        for &node in members {
            match system.nodes[node].exported {
                true => shorten(&mut self.series[node], self.k, &mut self.table)?,
                false => self.series[node] = Series::default(),
            }
        }
        Ok(())
    }

    fn take_batch(&mut self, node: Node, batch: Vec<(Linear, Waiting)>) -> Result<(), Stop> {
        let length = batch[0].0.base.length();
        let (full, counted): (Vec<_>, Vec<_>) =
            batch.into_iter().partition(|(_, waiting)| waiting.weight.saturating_add(waiting.besides) >= self.k);
        let fresh = self.uncovered(node, full.into_iter().map(|(set, waiting)| (set, waiting.origin)))?;
        let gainers = self.pumps.release(length, &mut self.table)?;
        if !gainers.is_empty() {
            return self.replay(&gainers, fresh, counted);
        }
        fresh.into_iter().try_for_each(|(set, origin)| self.store_saturated(node, set, origin))?;
        counted.into_iter().try_for_each(|(set, waiting)| self.count(node, set, waiting))?;
        // Trimming looks at every counted set, so it waits until a fair share is new.
        let stale = self.stored_since_trim[node] * 8 > self.series[node].counted.len();
        if stale && !self.system.nodes[node].uses.is_empty() && !self.series[node].counted.is_empty() {
            let found = self.series[node].trim(self.k, &mut self.table)?;
            let found = found.into_iter().map(|(set, entry)| (set, self.history.origin(entry.trace).clone()));
            self.saturate(node, found.collect())?;
            self.stored_since_trim[node] = 0;
        }
        Ok(())
    }

    fn cycles(&mut self, node: Node, origin: &Origin) -> Result<Vec<Cycle>, Stop> {
        if self.horizon.is_some() || self.series[node].is_empty() || self.system.nodes[node].uses.is_empty() {
            return Ok(Vec::new());
        }
        let mut cycles = self.history.cycles(origin, self.system, self.budget)?;
        cycles.retain(|cycle| (1..=LONGEST).contains(&cycle.pump.length()));
        Ok(cycles)
    }

    /// Those of these saturated sets that are new, closed under the node's pumps. Collects the pumps that they show.
    fn uncovered(
        &mut self,
        node: Node,
        sets: impl IntoIterator<Item = (Linear, Origin)>,
    ) -> Result<Vec<(Linear, Origin)>, Stop> {
        let mut fresh = Vec::new();
        for (mut set, origin) in sets {
            if !self.series[node].saturated.holds(&set, &mut self.table)? {
                set.periods = self.table.join(set.periods, self.pumps.of(node))?;
                for cycle in self.cycles(node, &origin)? {
                    self.pumps.collect(&cycle, set.periods, self.system, &mut self.table)?;
                }
                fresh.push((set, origin));
            }
        }
        Ok(fresh)
    }

    /// Puts a batch back, behind the saturated sets that new pumps widen. Those are stored and combined afresh.
    fn replay(
        &mut self,
        gainers: &[Node],
        full: Vec<(Linear, Origin)>,
        counted: Vec<(Linear, Waiting)>,
    ) -> Result<(), Stop> {
        let mut again = full;
        for &node in gainers {
            for old in Vec::from_iter(self.series[node].saturated.periods()) {
                let periods = self.table.join(old, self.pumps.of(node))?;
                if periods != old {
                    for (base, entry) in self.series[node].saturated.remove_group(old) {
                        self.budget.spend(8)?;
                        again.push((Linear { base, periods }, self.history.origin(entry.trace).clone()));
                    }
                }
            }
        }
        self.agenda.frontier = 0;
        let again = again.into_iter().map(|(set, origin)| (set, Waiting { weight: self.k, besides: 0, origin }));
        again.chain(counted).try_for_each(|(set, waiting)| self.agenda.push(set, waiting))
    }

    fn saturate(&mut self, node: Node, sets: Vec<(Linear, Origin)>) -> Result<(), Stop> {
        self.uncovered(node, sets)?.into_iter().try_for_each(|(set, origin)| self.store_saturated(node, set, origin))
    }

    fn store_saturated(&mut self, node: Node, set: Linear, origin: Origin) -> Result<(), Stop> {
        if self.series[node].saturated.holds(&set, &mut self.table)? {
            return Ok(());
        }
        let entry = Entry { weight: self.k, trace: self.history.record(origin) };
        self.store(node, (set, entry), None)
    }

    /// Stores a set of trees, or splits it if part of it is saturated or its periods are dependent.
    fn count(&mut self, node: Node, set: Linear, waiting: Waiting) -> Result<(), Stop> {
        let Waiting { weight, besides, origin } = waiting;
        let corner = if let Some(corner) = self.series[node].corner(&set, self.k - weight, &mut self.table)? {
            self.saturate(node, vec![(set.beyond(&corner, &self.table), origin.clone())])?;
            corner
        } else if let Some(corner) = self.table.overlap(set.periods)? {
            // Each vector beyond this corner can also be written in one more way, on the near side.
            let rest = Waiting { weight, besides: besides + weight, origin: origin.clone() };
            self.agenda.push(set.beyond(&corner, &self.table), rest)?;
            corner
        } else {
            return self.store_counted(node, set, weight, origin);
        };
        for slab in set.slabs(&corner, &mut self.table)? {
            self.agenda.push(slab, Waiting { weight, besides: 0, origin: origin.clone() })?;
        }
        Ok(())
    }

    fn store_counted(&mut self, node: Node, set: Linear, weight: u64, origin: Origin) -> Result<(), Stop> {
        let cycles = self.cycles(node, &origin)?;
        let mut entry = Entry { weight, trace: self.history.record(origin) };
        for cycle in cycles {
            let Some(mut pumped) = self.pumped(node, &set, &cycle)? else { continue };
            // Saturated sets will inherit this period. If all can have it, they stay comparable.
            self.pumps.collect(&cycle, Periods::NONE, self.system, &mut self.table)?;
            // The trees that go round the cycle any number of times are stored at each of its nodes at once.
            for step in &cycle.steps {
                let rule = &self.system.rules[step.rule];
                let mut children = [(entry.trace, pumped.base.clone()), (Default::default(), step.sibling.clone())];
                children[1].0 = self.sibling(step).expect("the cycle was checked").1.trace;
                children.swap(0, step.side);
                self.store(rule.children[step.side], (pumped.clone(), entry), Some(step))?;
                pumped.base = pumped.base.plus(&rule.shift).plus(&step.sibling);
                entry.trace = self.history.record(Origin { rule: step.rule, children });
            }
            return Ok(());
        }
        self.store(node, (set, entry), None)
    }

    /// The set with the cycle's pump as a further period, unless going round will soon saturate it anyway.
    fn pumped(&mut self, node: Node, set: &Linear, cycle: &Cycle) -> Result<Option<Linear>, Stop> {
        let is_single = |step: &Step| {
            self.system.rules[step.rule].weight == 1 && self.sibling(step).is_some_and(|(_, entry)| entry.weight == 1)
        };
        if !cycle.steps.iter().all(is_single) {
            return Ok(None);
        }
        let pump = self.table.intern(vec![cycle.pump.clone()]);
        let pumped = Linear { base: set.base.clone(), periods: self.table.concatenate(set.periods, pump)? };
        let useless = self.table.overlap(pumped.periods)?.is_some()
            || self.series[node].corner(&pumped, self.k, &mut self.table)?.is_some();
        Ok((!useless).then_some(pumped))
    }

    /// The counted set whose base is the step's sibling.
    fn sibling(&self, step: &Step) -> Option<(Linear, Entry)> {
        match self.system.rules[step.rule].children.get(1 - step.side) {
            Some(&node) => self.series[node].counted.with_base(&step.sibling),
            None => Some(no_child()),
        }
    }

    /// Stores a set, and derives all that follows from it, except by the step that pumping has taken already.
    fn store(&mut self, node: Node, item: (Linear, Entry), taken: Option<&Step>) -> Result<(), Stop> {
        self.budget.spend(16)?;
        for &(rule, side) in &self.system.nodes[node].uses {
            let taken = taken.filter(|step| (step.rule, step.side) == (rule, side)).and_then(|step| self.sibling(step));
            match item.1.weight >= self.k && self.system.rules[rule].children.len() == 2 {
                true => self.combine_saturated(Postponed { rule, side, item: item.clone(), from: 0 })?,
                false => self.combine(rule, side, &item, taken.map(|(set, _)| set))?,
            }
            if side == 1 && self.system.rules[rule].children[0] == node {
                self.agenda.derive(rule, [&item, &item], &self.series, &mut self.table)?;
            }
        }
        let ((set, entry), series) = (item, &mut self.series[node]);
        self.stored_since_trim[node] += 1;
        match entry.weight >= self.k {
            true => series.saturated.absorb(set, entry, &mut self.table)?,
            false => series.counted.add(set, entry),
        }
        Ok(())
    }

    /// Like [`Self::combine`] for a saturated set, up to the agenda's frontier.
    fn combine_saturated(&mut self, rest: Postponed) -> Result<(), Stop> {
        let (rule, item, mut next) = (&self.system.rules[rest.rule], &rest.item, None);
        let (sibling, own) = (rule.children[1 - rest.side], rule.shift.length().saturating_add(item.0.base.length()));
        let is_lower = self.system.nodes[sibling].component != self.system.nodes[rule.head].component;
        let Series { saturated, counted } = &self.series[sibling];
        // A saturated sibling that came later sees to the pair itself.
        let saturated = saturated.groups().iter().map(|group| (group, !is_lower));
        for (group, only_earlier) in saturated.chain(counted.groups().iter().map(|group| (group, false))) {
            self.budget.spend(1 + group.bases.len() as u64 / 4)?;
            for (base, entry) in &group.bases {
                let length = own.saturating_add(base.length());
                if length < rest.from || (only_earlier && entry.trace >= item.1.trace) {
                    continue;
                } else if length > self.agenda.frontier {
                    next = Some(length.min(next.unwrap_or(length)));
                    continue;
                }
                let other = (Linear { base: base.clone(), periods: group.periods }, *entry);
                let children = if rest.side == 0 { [item, &other] } else { [&other, item] };
                self.agenda.derive(rest.rule, children, &self.series, &mut self.table)?;
            }
        }
        if let Some(from) = next {
            self.agenda.postpone(Postponed { from, ..rest });
        }
        Ok(())
    }

    /// Applies a rule to `item` and each stored set of its sibling, but for one tree at the base of `taken`.
    fn combine(&mut self, rule: usize, side: usize, item: &(Linear, Entry), taken: Option<Linear>) -> Result<(), Stop> {
        let Self { agenda, table, series, system, .. } = self;
        let series = &*series;
        let mut derive = |other: &(Linear, Entry), table: &mut PeriodTable<'_>| {
            agenda.derive(rule, if side == 0 { [item, other] } else { [other, item] }, series, table)
        };
        let Some(&sibling) = system.rules[rule].children.get(1 - side) else {
            return if taken.is_some() { Ok(()) } else { derive(&no_child(), table) };
        };
        series[sibling].saturated.iter().try_for_each(|other| derive(&other, table))?;
        for (set, mut entry) in series[sibling].counted.iter() {
            if taken.as_ref() == Some(&set) {
                for part in set.without_base(table) {
                    derive(&(part, Entry { weight: 1, ..entry }), table)?;
                }
                entry.weight -= 1;
            }
            if entry.weight > 0 {
                derive(&(set, entry), table)?;
            }
        }
        Ok(())
    }
}
