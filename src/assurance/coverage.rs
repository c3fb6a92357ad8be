//! Which of a variant's documented behaviour the passed cases exercised and checked.
//!
//! A command that gets no answer counts only if the case checks something after it. Range ends and refusals that the
//! profile excludes are not in the totals.

use super::defects::Kind;
use super::edges::edges;
use super::{documented, exclusion};
use crate::device::Variant;
use crate::protocol::command::Command;
use crate::record::{Coverage, Covered, NotVerified};
use crate::runner::Evidence;
use std::collections::{HashMap, HashSet};

/// The uses of one command. One that drew no answer is in both lists, as its legality decides what it shows.
#[derive(Default)]
struct Uses<'a> {
    taken: Vec<&'a Command>,
    refused: Vec<&'a Command>,
}

/// `cases` holds the evidence of each passed case.
pub fn coverage(variant: &Variant, cases: &[Vec<Evidence>]) -> Coverage {
    let (mut sent, mut seen) = (HashMap::<String, Uses<'_>>::new(), HashSet::new());
    for case in cases {
        let last_check = case.iter().rposition(|one| !matches!(one, Evidence::Unanswered(_)));
        for evidence in &case[..last_check.map_or(0, |last| last + 1)] {
            match evidence {
                Evidence::Accepted(command) => sent.entry(command.name()).or_default().taken.push(command),
                Evidence::Refused(command) => sent.entry(command.name()).or_default().refused.push(command),
                Evidence::Unanswered(command) => {
                    let uses = sent.entry(command.name()).or_default();
                    uses.taken.push(command);
                    uses.refused.push(command);
                }
                Evidence::Seen(name) => _ = seen.insert(name),
                Evidence::Absent(_) => {}
            }
        }
    }

    let mut coverage = Coverage { not_verified: not_verified(variant), ..Coverage::default() };
    for (_, command) in documented(variant) {
        let (name, uses) = (&command.name, sent.remove(&command.name).unwrap_or_default());
        if !command.supported {
            count(&mut coverage.refusals, name.clone(), !uses.refused.is_empty());
            continue;
        }
        let is_legal = |sent: &&Command| command.forms.iter().any(|form| form.accept(sent).is_some());
        count(&mut coverage.commands, name.clone(), uses.taken.iter().any(is_legal));
        for edge in edges(variant, command) {
            if exclusion(variant, &format!("{} {name} {}", Kind::RangeEnd, edge.fault())).is_none() {
                let (tally, uses) = if edge.is_legal {
                    (&mut coverage.range_ends, &uses.taken)
                } else {
                    (&mut coverage.refusals, &uses.refused)
                };
                let is_hit = uses.iter().any(|sent| edge.is_hit_by(sent));
                count(tally, format!("{name} {} {}", edge.parameter, edge.value), is_hit);
            }
        }
    }
    for message in variant.messages.iter().filter(|message| message.supported && message.section.is_some()) {
        count(&mut coverage.messages, message.name.clone(), seen.contains(&message.name));
    }
    coverage
}

fn count(tally: &mut Covered, name: String, is_covered: bool) {
    tally.total += 1;
    tally.covered += usize::from(is_covered);
    if !is_covered {
        tally.missing.push(name);
    }
}

fn not_verified(variant: &Variant) -> Vec<NotVerified> {
    variant.not_verified.iter().map(|one| NotVerified { name: one.name.clone(), reason: one.reason.clone() }).collect()
}
