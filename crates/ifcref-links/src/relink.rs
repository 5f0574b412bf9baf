//! Replaces the start of a location.

use crate::{
    path::{SEPARATORS, composed, decode, end_of_path, starts_at_home},
    web,
};

/// Replaces the prefix `from` of a location by `to`, or gives `None` if that changes nothing.
///
/// The prefix must end where a name does: `docs` matches `docs/a.pdf`, not `docs-old/a.pdf`. The kind of
/// slash, percent-encoding, Unicode normalisation and a leading `./` or `//` make no difference. Letter case
/// does, except in a scheme, a host and a drive letter. An empty `from` matches nothing. The rest of
/// the path gets forward slashes, unless `to` has backslashes.
///
/// ```
/// use ifcref_links::relink;
///
/// assert_eq!(relink("docs/a.pdf#page=3", "docs", "manuals").as_deref(), Some("manuals/a.pdf#page=3"));
/// assert_eq!(relink("docs-old/a.pdf", "docs", "manuals"), None);
/// ```
pub fn relink(location: &str, from: &str, to: &str) -> Option<String> {
    let text = location.trim_start();
    let (lead, rest) = after(text, from).map(|rest| ("", rest)).or_else(|| {
        let (lead, path) = split_lead(text);
        let from = if from.starts_with('.') { split_lead(from).1 } else { from };
        Some((lead, after(path, from)?))
    })?;
    let is_relative = !(to.starts_with(SEPARATORS)
        || to.split(SEPARATORS).next().is_some_and(|first| first.ends_with(':'))
        || to.starts_with("urn:")
        || starts_at_home(to)
        || !split_lead(to).0.is_empty());
    let mut relinked = format!("{}{to}", if is_relative { lead } else { "" });

    let (path, suffix) = rest.split_at(rest.find(['#', '?']).unwrap_or(rest.len()));
    let taken = from.len() - from.trim_end_matches(SEPARATORS).len();
    let slashes = path.len() - path.trim_start_matches(SEPARATORS).len();
    let (separator, path) = path.split_at(slashes.min(taken.max(1)));
    let mut tail = String::new();
    if !separator.is_empty() && !to.is_empty() && !to.ends_with(SEPARATORS) {
        tail.push_str(if to.ends_with(':') { separator } else { &separator[..1] });
    }
    tail.push_str(path);
    relinked.push_str(&if to.contains('\\') { tail } else { tail.replace('\\', "/") });
    relinked.push_str(suffix);
    (relinked != location).then_some(relinked)
}

/// Splits off `./` or Blender's `//`, which both mean the model's folder.
fn split_lead(text: &str) -> (&str, &str) {
    text.split_at(if ["./", ".\\", "//"].iter().any(|lead| text.starts_with(lead)) { 2 } else { 0 })
}

/// What follows the names of `prefix` in `text`: nothing, or a separator, a query or a fragment first.
fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let names = prefix.trim_end_matches(SEPARATORS);
    if names.is_empty() {
        let slashes = text.len() - text.trim_start_matches(SEPARATORS).len();
        return (slashes > 0 && slashes == prefix.len()).then_some(text);
    }
    let is_url = web::is_attempted(text);
    let has_host = is_url || text.starts_with(r"\\");
    let path_end =
        if is_url { text.find(['#', '?']).unwrap_or(text.len()) } else { end_of_path(text) };
    let mut segments = text[..path_end].split(SEPARATORS);
    let mut end = 0;
    for (index, name) in names.split(SEPARATORS).enumerate() {
        let start = end + usize::from(index > 0);
        let segment = segments.next()?;
        let ignores_case = index == 0 && name.ends_with(':') || index == 2 && has_host;
        if same(segment, name) || ignores_case && segment.eq_ignore_ascii_case(name) {
            end = start + segment.len();
        } else {
            // A prefix may also match the whole location, with its query or fragment.
            return same(text, prefix).then_some("");
        }
    }
    Some(&text[end..])
}

fn same(a: &str, b: &str) -> bool {
    composed(&decode(a)) == composed(&decode(b))
}
