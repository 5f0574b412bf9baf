//! Who refers to the instance.

use super::*;

impl Subject<'_> {
    /// An inverse is empty. `relation` says what it means if it is not.
    pub(crate) fn inverse_is_empty(
        &self,
        inverse: AttributeName,
        relation: &str,
        help: &'static str,
    ) -> Outcome {
        let relationship = self.referrers_in(inverse)?.next()?;
        self.fault_of_whole(
            sentence!("{relation}, through {OTHER}").other(words::mention(relationship)),
            help,
        );
        self.see_instance(relationship, "here")
    }

    /// The standard joins three tests with XOR, so it also lets an instance be in all three.
    #[inline]
    pub(crate) fn used_in_one_of(&self, inverses: [AttributeName; 3], places: &str) -> Outcome {
        let mut counts = [0; 3];
        for (count, inverse) in counts.iter_mut().zip(inverses) {
            *count = self.referrers_in(inverse)?.count();
        }
        broken_if(counts.iter().filter(|&&count| count == 1).count() % 2 == 0)?;
        match counts.iter().sum() {
            0 => self.fault_of_whole(
                sentence!("is not used in any {places}").found(0).required(1),
                "use it in one, or delete it",
            ),
            uses => self.fault_of_whole(
                sentence!("is used {FOUND} times, but must be in exactly one {places}")
                    .found(uses)
                    .required(1),
                "give each user a copy of its own",
            ),
        }
    }
}
