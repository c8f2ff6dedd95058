//! Ranks for a director, which takes one controllable step and no other.

use omegasup_symbolic_ops::{Direction, Interrupted, Set};

use super::game::Game;
use super::ranking::{Counter, Layer, Moves, Ranking, Wait};

impl Ranking {
    /// Divides each layer whose moves may circle, so that every allowed controllable step is on a
    /// way to the layers below. A director can then take whichever it finds first.
    pub(crate) fn directed(self, game: &Game<'_>, winning: &Set) -> Result<Self, Interrupted> {
        let circles = |layer: &Layer| matches!(layer.moves, Moves::Any | Moves::Fair(None));
        if !self.layers.iter().skip(1).any(circles) {
            return Ok(self);
        }
        let (mut layers, mut new_ranks) = (Vec::<Layer<Set>>::new(), Vec::new());
        for layer in &self.layers {
            let (states, wait) = (game.arena.import(&layer.states)?.and(winning)?, layer.wait);
            if let Some(below) = layers.last().filter(|_| circles(layer)) {
                let fair = layer.moves != Moves::Any;
                let steps = if fair { game.fairness()? } else { game.cooperative()? };
                let (mut y, mut direction) = (below.states.clone(), Direction::Down);
                while y != states {
                    let grown = steps.approach(&y, direction, &states)?;
                    assert!(grown != y, "the layers below stay reachable from a layer");
                    let moves =
                        if fair { Moves::Fair(Some(direction)) } else { Moves::Going(direction) };
                    layers.push(Layer { wait, ..Layer::new(grown.clone(), moves) });
                    (y, direction) = (grown, direction.reversed());
                }
            } else {
                let import = |Counter { digits, top }: &Counter| {
                    let digits = digits.iter().map(|digit| game.arena.import(digit));
                    Ok(Counter { digits: digits.collect::<Result<_, _>>()?, top: *top })
                };
                let counter = layer.counter.as_ref().map(import).transpose()?;
                layers.push(Layer { states, moves: layer.moves, wait, counter });
            }
            new_ranks.push(layers.len() - 1);
        }
        for layer in &mut layers {
            if let Some(Wait::Assumption { top, .. }) = &mut layer.wait {
                *top = new_ranks[*top];
            }
            layer.counter.iter_mut().for_each(|counter| counter.top = new_ranks[counter.top]);
        }
        Self::new(&layers, winning)
    }
}
