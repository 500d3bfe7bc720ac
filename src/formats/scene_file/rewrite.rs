//! Writes an edited scene over the text that it was read from, and touches only what differs.

use std::sync::Arc;

use toml::Spanned;
use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, Value, ser::to_document};

use super::schema::File;

/// `old` is what `text` holds.
pub(super) fn rewrite(text: &str, old: &File, new: &File) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    let [old_values, new_values] =
        [old, new].map(|file| Some(to_document(file).ok()?.into_table().into_inline_table()));
    let (objects, lights) = (origins(&old.object, &new.object), origins(&old.light, &new.light));
    merge(&mut document, &old_values?, &new_values?, &[("object", &objects), ("light", &lights)]);
    Some(document.to_string())
}

/// For each new table, which old one it is. Tables are known by where they began in the text.
fn origins<T>(old: &[Arc<Spanned<T>>], new: &[Arc<Spanned<T>>]) -> Vec<Option<usize>> {
    new.iter().map(|table| old.binary_search_by_key(&table.span().start, |known| known.span().start).ok()).collect()
}

/// In a list that `origins` does not name, tables go by their names, or else by their order.
fn merge(target: &mut Table, old: &InlineTable, new: &InlineTable, origins: &[(&str, &[Option<usize>])]) {
    old.iter().filter(|(key, _)| !new.contains_key(key)).for_each(|(key, _)| drop(target.remove(key)));
    let none = InlineTable::new();
    for (key, value) in new {
        let before = old.get(key);
        if before.is_some_and(|before| before.to_string() == value.to_string()) {
            continue;
        }
        let held = std::mem::take(target.entry(key).or_insert(Item::None));
        let around = held.as_value().map(Value::decor).cloned();
        let listed = held.as_array().filter(|list| list.iter().any(Value::is_inline_table)).cloned();
        let moved = origins.iter().find(|it| it.0 == key);
        let origin_of = |index: usize| match (moved, names_in(value).nth(index).flatten()) {
            (Some((_, origins)), _) => origins[index],
            (None, Some(name)) => names_in(before?).position(|it| it == Some(name)),
            (None, None) => Some(index),
        };
        let mut item = match value {
            Value::InlineTable(values) => {
                let mut table = held.into_table().unwrap_or_default();
                merge(&mut table, before.and_then(Value::as_inline_table).unwrap_or(&none), values, &[]);
                table.set_implicit(false);
                table.set_dotted(table.is_dotted() && !table.is_empty());
                Item::Table(table)
            }
            Value::Array(list) if list.iter().any(Value::is_inline_table) => {
                let held: Vec<_> = held.into_array_of_tables().unwrap_or_default().into_iter().collect();
                let mut tables = ArrayOfTables::new();
                for (index, values) in list.iter().filter_map(Value::as_inline_table).enumerate() {
                    let origin = origin_of(index);
                    let before = origin.and_then(|origin| before?.as_array()?.get(origin)?.as_inline_table());
                    let mut table = origin.and_then(|origin| held.get(origin).cloned()).unwrap_or_default();
                    merge(&mut table, before.unwrap_or(&none), values, &[]);
                    tables.push(table);
                }
                Item::ArrayOfTables(tables)
            }
            _ => Item::Value(value.clone().decorated(" ", "")),
        };
        // What was written on one line stays there, with the comments round it.
        if let Some(around) = around {
            item = item.into_value().map_or_else(|item| item, Item::Value);
            item.as_value_mut().into_iter().for_each(|value| *value.decor_mut() = around.clone());
        }
        if let Some((was, list)) = listed.zip(item.as_array_mut()) {
            for (index, value) in list.iter_mut().enumerate() {
                if let Some(old) = origin_of(index).and_then(|at| was.get(at)) {
                    *value.decor_mut() = old.decor().clone();
                }
            }
            list.set_trailing(was.trailing().clone());
            list.set_trailing_comma(was.trailing_comma());
        }
        target[key] = item;
    }
}

fn names_in(list: &Value) -> impl Iterator<Item = Option<&str>> {
    list.as_array().into_iter().flatten().map(|table| table.as_inline_table()?.get("name")?.as_str())
}
