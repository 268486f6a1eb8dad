//! Turning one number of a module into genes, one for each class of tied instances.

use homeon_input::{Key, Problem};
use homeon_neuro::Network;

use super::{Cell, Course, Derived, Group, Liberty, Number, Owner, Quantity};

/// One number of a module, in each of its instances.
pub(super) struct Copies<'a> {
    /// None where an instance lacks the synapse.
    pub cells: Vec<Option<Cell>>,
    pub owner: Owner,
    /// Where its range stands.
    pub range_key: &'a Key,
    /// Where its ties come from.
    pub tie_key: &'a Key,
}

impl Group {
    /// Adds the genes or the formula that `liberty` asks for.
    pub(super) fn set_free(
        &mut self,
        network: &Network,
        copies: &Copies,
        liberty: &Liberty,
    ) -> Result<(), Problem> {
        let ties = self.ties(liberty).clone();
        let signed = |&instance: &usize| Some((copies.cells[instance]?, ties.of[instance].1));
        if let Course::Formula(formula) = &liberty.course {
            let cells = ties.classes.iter().flatten().filter_map(signed).collect();
            let (formula, quantity) = (formula.clone(), liberty.quantity);
            self.derived.push(Derived { formula, quantity, cells });
        }
        for class in &ties.classes {
            let mut cells: Vec<_> = class.iter().filter_map(signed).collect();
            cells.sort_by_key(|(_, sign)| *sign < 0.0);
            let Some(&(first, sign)) = cells.first() else { continue };
            let start = first.read(network) * sign + 0.0;
            let Some(domain) = liberty.domain(start) else { continue };
            let name = first.name(network);
            let help = "give them matching values in the controller, keep them fixed, \
                        or use symmetry = \"structure\"";
            if cells.len() < class.len() {
                let message = format!("{name} is tied to a synapse that the controller lacks");
                return Err(copies.tie_key.problem(message, help));
            }
            if let Some((cell, sign)) =
                cells.iter().find(|(cell, sign)| cell.read(network) * sign != start)
            {
                let values = match liberty.quantity {
                    Quantity::Bias => "biases",
                    Quantity::Weight => "weights",
                    Quantity::Rate | Quantity::Variable => "rates",
                };
                let fault = if *sign < 0.0 { "are not opposite" } else { "differ" };
                let other = cell.name(network);
                let message = format!("{name} and {other} are tied, but their {values} {fault}");
                return Err(copies.tie_key.problem(message, help));
            }
            let Copies { owner, range_key, .. } = *copies;
            if !matches!(owner, Owner::Spare(_)) && !domain.contains(start) {
                return Err(range_key.problem(
                    format!("{name} starts at {start}, outside `{range_key}`"),
                    "widen the range, change the starting controller, or keep this value fixed",
                ));
            }
            let start = domain.bounded(start);
            self.numbers.push(Number { name, domain, start, cells, owner, instance: class[0] });
        }
        Ok(())
    }
}
