//! How an instance is classified.

use std::borrow::Cow;

use ifcref_model::{
    prelude::*,
    views::classifications::{self, Classified},
    words::{quoted, some_of},
};
use ifcref_schema::a;

use super::*;

/// Asks for a classification whose system and code, or a code above it, are allowed.
#[derive(Debug)]
pub struct Classification {
    pub(crate) system: Option<Constraint>,
    pub(crate) value: Option<Constraint>,
}

fn system_name<'m>(classified: &Classified<'m>) -> Option<Cow<'m, str>> {
    classified.system?.get(a::Name).text()
}

impl Classification {
    fn has_system(&self, classified: &Classified, subject: &Subject) -> bool {
        self.system.as_ref().is_none_or(|wanted| {
            system_name(classified).is_some_and(|name| subject.allows_text(wanted, &name))
        })
    }

    fn is_met_by(&self, classified: &Classified, subject: &Subject) -> bool {
        let has_code = |wanted| {
            let allows = |code: Cow<str>| subject.allows_text(wanted, &code);
            classified.code().and_then(Value::text).is_some_and(allows)
                || classified.parent_codes().into_iter().any(allows)
        };
        self.has_system(classified, subject) && self.value.as_ref().is_none_or(has_code)
    }

    fn in_system(&self) -> String {
        self.system.as_ref().map_or(String::new(), |system| format!(" in {}", system.as_name()))
    }
}

impl Check for Classification {
    fn standing(&self, subject: &Subject) -> Standing {
        match &classifications::of(subject.it)[..] {
            [] => Standing::Absent,
            all if all.iter().any(|it| self.is_met_by(it, subject)) => Standing::Met,
            _ => Standing::Wrong,
        }
    }

    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        let (all, in_system) = (classifications::of(subject.it), self.in_system());
        let name = format!("its code{in_system}");
        let code = |it: &Classified<'m>| subject.read(it.code()?, None, None);
        if let Some(met) = all.iter().find(|it| self.is_met_by(it, subject)) {
            return Failure::forbidden(
                &name,
                met.code(),
                &code(met).map_or("given".to_owned(), |code| code.shown()),
            );
        }
        let own = all.iter().filter(|it| self.has_system(it, subject)).find_map(code);
        if let Some((reading, wanted)) = own.zip(self.value.as_ref()) {
            return Failure::wrong(&name, &reading, wanted);
        }
        let other_systems = Vec::from_iter(all.iter().filter(|it| !self.has_system(it, subject)));
        let near_miss =
            other_systems.iter().find_map(|it| self.system.as_ref()?.near_miss(&system_name(it)?));
        let others = Some(&other_systems).filter(|others| !others.is_empty()).map(|others| {
            let names = some_of(others, |it| {
                system_name(it).map_or("a system without a name".to_owned(), |name| quoted(&name))
            });
            format!(
                "it is classified in {names}{}",
                near_miss.map_or(String::new(), |miss| format!(", where {miss}"))
            )
        });
        let wanted = self
            .value
            .as_ref()
            .map_or(String::new(), |wanted| format!(", where its code must be {wanted}"));
        Failure {
            at: None,
            clause: format!("it is not classified{in_system}{wanted}{}", aside(others)),
            help: format!("classify it or its type{in_system}"),
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        let codes = |it: Classified<'m>| {
            it.code().and_then(Value::text).into_iter().chain(it.parent_codes())
        };
        classifications::of(subject.it).into_iter().flat_map(codes).map(Datum::Text).collect()
    }

    fn topic(&self) -> String {
        self.system.as_ref().map(Constraint::key).unwrap_or_default()
    }

    fn description(&self) -> String {
        format!(
            "that is classified{}{}",
            self.in_system(),
            self.value.as_ref().map_or(String::new(), |code| format!(" as {code}"))
        )
    }
}
