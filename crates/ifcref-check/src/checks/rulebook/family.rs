//! Makes a family of checks of a book of rules.

use ifcref_schema::{Name, Release, Schema};

use super::{definition::Book, subject::BookCaches, visitor::RuleVisitor};
use crate::{
    Code,
    family::{Background, Context, Family, Visitor},
    limits::LIMIT_RULE,
    sink::Sink,
};

impl<C: BookCaches> Family for Book<C> {
    fn codes(&self, release: Release) -> Vec<Code> {
        let mut codes = Vec::new();
        self.declared(release).for_each(|(owner, it)| codes.push(Code::of_rule(owner.name, it)));
        codes.extend(self.with_codes().map(|(code, _)| code));
        // Selecting this asks which of the standard's rules cannot be decided.
        codes.extend(self.are_declared().then_some(LIMIT_RULE));
        codes
    }

    fn explanations(&self, release: Release) -> Vec<(Code, String)> {
        let declared = self.declared(release).filter_map(|(owner, label)| {
            Some((Code::of_rule(owner.name, label), self.find(release, owner, label)?))
        });
        let rules = declared.chain(self.with_codes());
        let mut all = Vec::from_iter(rules.map(|(code, rule)| (code, rule.text.to_owned())));
        all.sort();
        all
    }

    fn explanation(&self, code: Code, release: Release) -> Option<String> {
        let declared = || {
            let owner = Schema::of(release).entity(Name::from_text(code.family()))?;
            self.find(release, owner, code.label()).filter(|_| code.is_rule())
        };
        let rule = self.rules().find(|rule| rule.code == Some(code)).or_else(declared)?;
        Some(rule.text.to_owned())
    }

    fn background(&self, code: Code) -> Option<Background> {
        let rule = self.rules().find(|rule| rule.code == Some(code))?;
        Some(Background { version: rule.version, releases: rule.releases, reason: rule.reason? })
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        if context.model.document().source().refusal().is_some() {
            return None;
        }
        sink.extend((self.caveat)(context));
        Some(Box::new(RuleVisitor::new(Book { ..*self }, context)))
    }
}
