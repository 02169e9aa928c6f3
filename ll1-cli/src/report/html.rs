//! Text and tables as HTML.

use crate::table::Table;

/// `text` for an element's content or a quoted attribute.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `id` names it for links.
pub fn section(id: &str, title: &str, content: &str) -> String {
    format!("<section id=\"{id}\">\n<h2>{}</h2>\n{content}</section>\n", escape(title))
}

/// A cell with a conflict links to the explanations.
pub fn table(table: &Table) -> String {
    let mut html = String::from("<div class=\"scroll\" tabindex=\"0\"><table>\n<tr>");
    html.extend(table.header.iter().map(|name| format!("<th scope=\"col\">{}</th>", escape(name))));
    for row in &table.rows {
        html += "</tr>\n<tr>";
        for (column, cell) in row.iter().enumerate() {
            let lines: Vec<String> =
                cell.lines.iter().map(|line| escape(&line.replace(" -> ", " → "))).collect();
            let text = lines.join("<br>");
            html += &match column {
                0 => format!("<th scope=\"row\">{text}</th>"),
                _ if cell.is_conflict => format!(
                    "<td class=\"conflict\"><a href=\"#diagnostics\" title=\"A conflict\">{text}</a></td>"
                ),
                _ => format!("<td>{text}</td>"),
            };
        }
    }
    html + "</tr>\n</table></div>\n"
}
