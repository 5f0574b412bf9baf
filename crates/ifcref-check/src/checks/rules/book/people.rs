//! People, addresses, approvals, dates and costs.

use super::*;

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcPerson], "WR1", "A person has a FamilyName or a GivenName.", |it| {
        it.needs_one_of(&[a::FamilyName, a::GivenName])
    }),
    rule(
        &[e::IfcPerson],
        "IdentifiablePerson",
        "A person has an Identification, a FamilyName or a GivenName.",
        |it| it.needs_one_of(&[a::Identification, a::FamilyName, a::GivenName]),
    ),
    rule(
        &[e::IfcPerson],
        "ValidSetOfNames",
        "MiddleNames come with a FamilyName or a GivenName.",
        |it| {
            broken_if(
                it.get(a::MiddleNames).is_set()
                    && it.get(a::FamilyName).is_unset()
                    && it.get(a::GivenName).is_unset(),
            )?;
            it.fault(
                it.get(a::MiddleNames),
                "has MiddleNames but no FamilyName or GivenName",
                "set one of those",
            )
        },
    ),
    rule(&[e::IfcPostalAddress], "WR1", "A postal address has at least one of its parts.", |it| {
        it.needs_one_of(&[
            a::InternalLocation,
            a::AddressLines,
            a::PostalBox,
            a::Town,
            a::Region,
            a::PostalCode,
            a::Country,
        ])
    }),
    rule(
        &[e::IfcTelecomAddress],
        "WR1 MinimumDataProvided",
        "A telecom address has at least one number or address.",
        |it| {
            it.needs_one_of(&[
                a::TelephoneNumbers,
                a::FacsimileNumbers,
                a::PagerNumber,
                a::ElectronicMailAddresses,
                a::WWWHomePageURL,
                a::MessagingIDs,
            ])
        },
    ),
    rule(
        &[e::IfcApproval],
        "HasIdentifierOrName",
        "An approval has an Identifier or a Name.",
        |it| it.needs_one_of(&[a::Identifier, a::Name]),
    ),
    rule(
        &[e::IfcOwnerHistory],
        "CorrectChangeAction",
        "An owner history that records a change says when it was made.",
        |it| {
            let (action, date) = (it.get(a::ChangeAction), it.get(a::LastModifiedDate));
            broken_if(
                date.is_unset() && !action.is_item("NOTDEFINED")? && !action.is_item("NOCHANGE")?,
            )?;
            let help = "set LastModifiedDate, or set ChangeAction to .NOCHANGE.";
            it.fault(
                date,
                format!("has the ChangeAction {}, but no LastModifiedDate", shown(action)),
                help,
            );
            it.see(action, "ChangeAction")
        },
    ),
    rule(&[e::IfcCalendarDate], "WR21", "The day exists in its month.", |it| {
        let [day, month, year] = [a::DayComponent, a::MonthComponent, a::YearComponent]
            .map(|part| it.get(part).integer());
        let is_common_year =
            year.is_some_and(|year| year % 4 != 0 || year % 100 == 0 && year % 400 != 0);
        let days = match month {
            Some(2) if is_common_year => 28,
            Some(2) => 29,
            Some(4 | 6 | 9 | 11) => 30,
            _ => 31,
        };
        broken_if(!(1..=days).contains(&day?))?;
        it.fault(
            it.get(a::DayComponent),
            format!("has the DayComponent {}, but its month has {days} days", day?),
            format!("use a day from 1 to {days}"),
        )
    }),
    rule(&[e::IfcLocalTime], "WR21", "A time with seconds has minutes.", |it| {
        it.needs_with(a::MinuteComponent, a::SecondComponent)
    }),
    // The other way to keep this rule is that an inverse set exists, which even an empty one does.
    rule(
        &[e::IfcAppliedValue],
        "WR1",
        "It has a value, or a set of components. The set may be empty, so no instance can break this.",
        |_| None,
    ),
];
