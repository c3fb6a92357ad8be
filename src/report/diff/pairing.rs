//! Which module of one run is which of another.

use crate::record::ModuleRun;

/// A module's place among the old ones, and its new record.
pub type Pair<'a> = (Option<usize>, Option<&'a ModuleRun>);

type Rule = fn(&ModuleRun, &ModuleRun) -> bool;

/// The new modules, then the old ones that are left. A unit that one side has tested twice is in two pairs.
pub fn pairs<'a>(old: &[&ModuleRun], new: &'a [ModuleRun]) -> Vec<Pair<'a>> {
    let mut pairs = Vec::from_iter(partners(old, new).into_iter().zip(new.iter().map(Some)));
    for (at, &module) in old.iter().enumerate() {
        if pairs.iter().all(|(partner, _)| *partner != Some(at)) {
            pairs.push((Some(at), new.iter().find(|new| is_same_module(module, new))));
        }
    }
    pairs
}

/// By unit, then by slot unless another variant now sits in it, then by variant.
fn partners(old: &[&ModuleRun], new: &[ModuleRun]) -> Vec<Option<usize>> {
    let by_unit: [Rule; 3] = [
        |a, b| is_same_module(a, b) && a.slot == b.slot,
        is_same_module,
        |a, b| has_same_unit(a, b) && is_unidentified(a, b),
    ];
    let by_place: [Rule; 3] = [
        |a, b| a.slot == b.slot && a.identity.variant == b.identity.variant,
        |a, b| a.identity.variant.is_some() && a.identity.variant == b.identity.variant,
        |a, b| a.slot == b.slot && is_unidentified(a, b),
    ];
    let mut free = Vec::from_iter(0..old.len());
    let mut partners = vec![None; new.len()];
    let mut pair_up = |rule: Rule, partners: &mut [Option<usize>]| {
        for (partner, module) in partners.iter_mut().zip(new).filter(|(partner, _)| partner.is_none()) {
            *partner = free.iter().position(|&at| rule(old[at], module)).map(|place| free.remove(place));
        }
    };
    by_unit.into_iter().for_each(|rule| pair_up(rule, &mut partners));
    for (second_test, module) in partners.iter_mut().zip(new).filter(|(partner, _)| partner.is_none()) {
        *second_test = old.iter().position(|old| is_same_module(old, module));
    }
    by_place.into_iter().for_each(|rule| pair_up(rule, &mut partners));
    partners
}

fn is_same_module(a: &ModuleRun, b: &ModuleRun) -> bool {
    has_same_unit(a, b) && a.identity.variant == b.identity.variant
}

fn has_same_unit(a: &ModuleRun, b: &ModuleRun) -> bool {
    a.unit.is_some() && a.unit == b.unit
}

fn is_unidentified(a: &ModuleRun, b: &ModuleRun) -> bool {
    a.identity.variant.is_none() || b.identity.variant.is_none()
}
