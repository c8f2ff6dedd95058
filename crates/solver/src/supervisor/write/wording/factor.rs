//! Common factors out of a sum of products, by algebraic division (Brayton and McMullen).

use std::collections::{BTreeMap, BTreeSet};

use super::{Phrase, Phrases};

type Product = BTreeSet<Phrase>;

impl Phrases {
    /// A factored form of the sum of `products`, with the tests in the order of their slots.
    pub(super) fn factored(&mut self, products: Vec<Vec<Phrase>>) -> Phrase {
        self.sum(products.into_iter().map(Product::from_iter).collect())
    }

    fn sum(&mut self, mut products: Vec<Product>) -> Phrase {
        let mut terms = Vec::new();
        while let Some(factor) = self.commonest(&products) {
            let mut divisor = quotient(&products, &Product::from([factor]));
            let common = common_factors(&divisor);
            divisor.iter_mut().for_each(|product| product.retain(|it| !common.contains(it)));
            // All the products by which every term of the divisor is multiplied.
            let mut cofactors = quotient(&products, &divisor[0]);
            let times = |a: &Product, b: &Product| a | b;
            cofactors.retain(|it| {
                divisor
                    .iter()
                    .all(|term| it.is_disjoint(term) && products.contains(&times(it, term)))
            });
            products.retain(|product| {
                !cofactors.iter().any(|it| divisor.iter().any(|term| times(it, term) == *product))
            });
            let factors = [self.sum(cofactors), self.sum(divisor)];
            terms.push(self.all(factors));
        }
        for product in products {
            let factors = self.in_order(product);
            terms.push(self.all(factors));
        }
        let terms = self.in_order(terms);
        self.any(terms)
    }

    fn in_order(&self, phrases: impl IntoIterator<Item = Phrase>) -> Vec<Phrase> {
        let mut phrases = Vec::from_iter(phrases);
        phrases.sort_by_cached_key(|&it| (!self.parts(it).is_empty(), self.reads([it])));
        phrases
    }

    /// The factor of several products that saves most if it is written once.
    fn commonest(&self, products: &[Product]) -> Option<Phrase> {
        let mut uses = BTreeMap::<_, u64>::new();
        products.iter().flatten().for_each(|&factor| *uses.entry(factor).or_default() += 1);
        let shared = uses.into_iter().filter(|&(_, uses)| uses > 1);
        shared.max_by_key(|&(factor, uses)| (uses - 1) * self.length(factor)).map(|(it, _)| it)
    }
}

fn quotient(products: &[Product], divisor: &Product) -> Vec<Product> {
    products.iter().filter(|it| it.is_superset(divisor)).map(|it| it - divisor).collect()
}

fn common_factors(products: &[Product]) -> Product {
    products.iter().cloned().reduce(|a, b| &a & &b).unwrap_or_default()
}
