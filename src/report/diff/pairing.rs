//! Which module of one run is which of another.

use crate::record::ModuleRun;

/// For each of `new`, the place in `old` of the same module: by unit, then by slot unless another variant now sits in it,
/// then by variant.
pub fn partners(old: &[&ModuleRun], new: &[ModuleRun]) -> Vec<Option<usize>> {
    let rules: [fn(&ModuleRun, &ModuleRun) -> bool; 6] = [
        |a, b| has_same_unit(a, b) && a.slot == b.slot && a.identity.variant == b.identity.variant,
        |a, b| has_same_unit(a, b) && a.identity.variant == b.identity.variant,
        |a, b| has_same_unit(a, b) && is_unidentified(a, b),
        |a, b| a.slot == b.slot && a.identity.variant == b.identity.variant,
        |a, b| a.identity.variant.is_some() && a.identity.variant == b.identity.variant,
        |a, b| a.slot == b.slot && is_unidentified(a, b),
    ];
    let mut free = Vec::from_iter(0..old.len());
    let mut partners = vec![None; new.len()];
    for rule in rules {
        for (partner, module) in partners.iter_mut().zip(new).filter(|(partner, _)| partner.is_none()) {
            *partner = free.iter().position(|&at| rule(old[at], module)).map(|place| free.remove(place));
        }
    }
    partners
}

fn has_same_unit(a: &ModuleRun, b: &ModuleRun) -> bool {
    a.unit.is_some() && a.unit == b.unit
}

fn is_unidentified(a: &ModuleRun, b: &ModuleRun) -> bool {
    a.identity.variant.is_none() || b.identity.variant.is_none()
}
