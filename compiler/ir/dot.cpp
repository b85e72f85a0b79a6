#include "compiler/ir/analysis.h"
#include "compiler/ir/equation_text.h"
#include "compiler/ir/printer.h"

namespace spc::ir {
namespace {

/// Graphviz reads backslash escapes and HTML entities inside a quoted label.
std::string dotLabel(const std::vector<std::string>& lines) {
  auto escape = [](const std::string& line) {
    std::string text;
    for (char c : line) {
      if (c == '"' || c == '\\')
        text += {'\\', c};
      else if (c == '&')
        text += "&amp;";
      else
        text += static_cast<unsigned char>(c) < 0x20 || c == 0x7f ? ' ' : c;
    }
    return text;
  };
  return "label=\"" + joined(lines, escape, "\\n") + "\"";
}

std::string dotStyle(const Definition& table) {
  if (isComputed(table))
    return table.kind == Kind::Vertex ? "style=rounded" : "style=\"rounded,bold\"";
  bool isPrivate = table.kind == Kind::Witness || table.kind == Kind::Committed || table.kind == Kind::Hint;
  return isPrivate ? "style=filled" : "style=solid";
}

std::string dotEdges(const Circuit& circuit, TableId id) {
  const Definition& table = circuit.tables[id];
  EquationText equation(circuit, id, Labels::names(circuit));
  std::string text;
  for (Expr node : postOrder(table.body)) {
    if (!isAccess(node))
      continue;
    std::string projection = joined(node->operands, [&](Expr index) { return equation.of(index); });
    const char* style = table.kind == Kind::Hint ? ", style=dotted"
                        : node->op != Op::Read   ? ", style=dashed"
                                                 : "";
    text += "  t" + std::to_string(id) + " -> t" + std::to_string(node->id) + " [" +
            dotLabel({"[" + projection + "]"}) + style + "];\n";
  }
  return text;
}

} // namespace

std::string printDot(const Circuit& circuit) {
  std::string text = "digraph circuit {\n  node [shape=box];\n";
  for (TableId id = 0; id < circuit.tables.size(); ++id) {
    const Definition& table = circuit.tables[id];
    std::string kind(notation::kindNames[static_cast<size_t>(table.kind)]);
    text += "  t" + std::to_string(id) + " [" +
            dotLabel({table.sparse ? "sparse " + kind : kind, printEquation(circuit, id)}) + ", " +
            dotStyle(table) + "];\n";
    if (table.body != nullptr)
      text += dotEdges(circuit, id);
  }
  unsigned roots = 0;
  auto addRoot = [&](const std::vector<std::string>& lines, TableId table) {
    std::string node = "  r" + std::to_string(roots++);
    text += node + " [" + dotLabel(lines) + ", shape=plaintext];\n" + node + " -> t" + std::to_string(table) +
            ";\n";
  };
  for (const Output& output : circuit.outputs)
    addRoot({"output " + output.name}, output.table);
  for (const Assertion& assertion : circuit.assertions) {
    std::vector<std::string> lines{assertion.proved ? "assert zero" : "check zero"};
    if (!assertion.message.empty())
      lines.push_back(assertion.message);
    addRoot(lines, assertion.difference);
  }
  return text + "}\n";
}

} // namespace spc::ir
