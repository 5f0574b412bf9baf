//! Splits a text into a template, which many findings share, and the few values that are its own.

/// Stands for a value in a template, and ends each value in a list of them.
const MARK: char = '\0';

/// Appends `text` to `template`, and moves its numbers and quotations to `values`.
pub(crate) fn split(mut text: &str, template: &mut String, values: &mut String) {
    while let Some(start) = text.bytes().position(|byte| matches!(byte, b'0'..=b'9' | b'"' | b'`'))
    {
        let (fixed, rest) = text.split_at(start);
        let length = match rest.as_bytes()[0] {
            quote @ (b'"' | b'`') => {
                rest[1..].find(char::from(quote)).map_or(rest.len(), |end| end + 2)
            }
            _ => rest.bytes().take_while(u8::is_ascii_digit).count(),
        };
        let (value, after) = rest.split_at(length);
        for (out, part) in [(&mut *template, fixed), (&mut *values, value)] {
            out.push_str(part);
            out.push(MARK);
        }
        text = after;
    }
    template.push_str(text);
}

/// The reverse of [`split`].
pub(crate) fn fill(template: &str, values: &str) -> String {
    let (mut text, mut values) =
        (String::with_capacity(template.len() + values.len()), values.split(MARK));
    for fixed in template.split(MARK) {
        text.push_str(fixed);
        text.push_str(values.next().unwrap_or_default());
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(text: &str) -> (String, String) {
        let (mut template, mut values) = Default::default();
        split(text, &mut template, &mut values);
        (template, values)
    }

    #[test]
    fn any_text_is_restored() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: String = (0..rng.usize(..12))
                .filter_map(|_| rng.choice(['a', 'ä', '1', '"', '`', ' ']))
                .collect();
            let (template, values) = parts(&text);
            assert_eq!(fill(&template, &values), text);
        }
    }

    #[test]
    fn messages_about_other_instances_share_a_template() {
        assert_eq!(parts(r#"has #12 "North" at `a`"#).0, parts(r#"has #3456 "Süd 2" at `b`"#).0);
    }
}
