#include "compiler/ir/printer.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/equation_text.h"

#include <algorithm>

namespace spc::ir {
namespace {

std::string stringLiteral(const std::string& text) {
  std::string literal = "\"";
  for (char c : text) {
    auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x20 && byte < 0x7f && c != '"' && c != '\\')
      literal += c;
    else
      literal += {'\\', 'x', "0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
  }
  return literal + "\"";
}

std::string nameLiteral(const std::string& name) {
  bool plain =
      !name.empty() && notation::startsName(name[0]) && std::ranges::all_of(name, notation::continuesName);
  return plain ? name : stringLiteral(name);
}

std::string numberList(const std::vector<mpz_class>& numbers) {
  return "{" + joined(numbers, [](const mpz_class& number) { return number.get_str(); }) + "}";
}

std::string shapeAttribute(const std::vector<uint64_t>& shape, const std::vector<Axis>& axes) {
  if (shape == notation::plainShape(axes))
    return "";
  return " shape [" + joined(shape, [](uint64_t extent) { return std::to_string(extent); }) + "]";
}

std::string rangeAttribute(const std::optional<Range>& range, const std::string& word = "within") {
  return range ? " " + word + " [" + range->low.get_str() + ", " + range->high.get_str() + "]" : "";
}

class CircuitPrinter {
public:
  CircuitPrinter(const Circuit& circuit, Locations locations)
      : circuit_(circuit), forPeople_(locations == Locations::Show) {
    std::map<std::string, unsigned> tableNames, domainNames;
    auto label = [](std::map<std::string, unsigned>& seen, const std::string& name) {
      unsigned count = ++seen[name];
      return nameLiteral(name) + (count == 1 ? "" : "#" + std::to_string(count));
    };
    for (const Definition& table : circuit.tables)
      tables_.push_back(label(tableNames, forPeople_ || isSupplied(table) ? table.name : "v"));
    for (const Domain& domain : circuit.domains)
      domains_.push_back(label(domainNames, forPeople_ ? domain.name : "H"));
  }

  std::string print() const {
    std::string text = "field " + circuit_.field.name + ";\n";
    for (size_t id = 0; id < domains_.size(); ++id)
      text += "domain " + domains_[id] + " = " + numberList(circuit_.domains[id].elements) + ";\n";
    for (TableId id = 0; id < tables_.size(); ++id)
      text += table(id) + "\n";
    for (const Assertion& each : circuit_.assertions)
      text += assertion(each) + ";\n";
    for (const Output& output : circuit_.outputs)
      text += "output " + nameLiteral(output.name) + " = " + tables_[output.table] +
              (output.isSigned ? " signed" : "") + rangeAttribute(output.range) +
              shapeAttribute(output.shape, circuit_.tables[output.table].axes) + ";\n";
    return text;
  }

private:
  std::string place(const Location& location) const {
    if (!forPeople_ || location.line == 0)
      return "";
    return " at " + stringLiteral(location.file) + ":" + std::to_string(location.line) + ":" +
           std::to_string(location.column);
  }

  static std::string body(const EquationText& equation, Expr root) {
    if (equation.temporaries().empty())
      return equation.of(root);
    std::string text = "{\n";
    for (const std::string& temporary : equation.temporaries())
      text += "  " + temporary + ";\n";
    return text + "  " + equation.of(root) + "\n}";
  }

  std::string table(TableId id) const {
    const Definition& table = circuit_.tables[id];
    EquationText equation(
        circuit_, id,
        {[&](TableId other) { return tables_[other]; }, [&](DomainId other) { return domains_[other]; }});
    std::string text =
        std::string(notation::kindNames[static_cast<size_t>(table.kind)]) + " " + equation.head();
    if (table.body != nullptr)
      text += " = " + body(equation, table.body);
    if (table.kind == Kind::Constant)
      text += " = " + numberList(*table.entries) + (table.holdsSpellings ? " spellings" : "");
    if (table.sparse)
      text += " sparse";
    if (table.indexBound != 0)
      text += " below " + std::to_string(table.indexBound);
    text += rangeAttribute(table.range) + (table.owesRange ? " owed" : "") +
            rangeAttribute(table.wideType, "limbs_of");
    if (isSupplied(table))
      text += shapeAttribute(table.shape, table.axes);
    text += place(table.location) + ";";
    if (forPeople_ && isComputed(table)) {
      std::string degrees = equation.degrees();
      text +=
          " // arity " + std::to_string(table.axes.size()) + (degrees.empty() ? "" : ", degrees " + degrees);
    }
    return text;
  }

  std::string assertion(const Assertion& assertion) const {
    std::string text = "assert " + tables_[assertion.difference];
    if (assertion.side != assertion.difference)
      text += (assertion.sideIsLeft ? " left " : " right ") + tables_[assertion.side];
    if (assertion.form != Form::Equation)
      text += " " + std::string(notation::formNames[static_cast<size_t>(assertion.form)]);
    for (const Shown& shown : assertion.shown)
      text += " shows " + (forPeople_ ? stringLiteral(shown.label) : "\"\"") + " " + tables_[shown.table];
    for (const FractionPart& part : assertion.fractions)
      text += " adds " + tables_[part.weight] + " / (" + tables_[part.pole] + " - " + tables_[part.key] + ")";
    text += std::string(assertion.checked ? "" : " unchecked") + (assertion.proved ? "" : " unproved");
    text += shapeAttribute(assertion.shape, circuit_.tables[assertion.difference].axes);
    if (forPeople_ && !assertion.indexNames.empty())
      text += " indices [" + joined(assertion.indexNames, nameLiteral) + "]";
    if (forPeople_ && !assertion.message.empty())
      text += " message " + stringLiteral(assertion.message);
    return text + place(assertion.location);
  }

  const Circuit& circuit_;
  bool forPeople_;
  std::vector<std::string> tables_, domains_;
};

} // namespace

std::string print(const Circuit& circuit, Locations locations) {
  return CircuitPrinter(circuit, locations).print();
}

std::string printEquation(const Circuit& circuit, TableId table, size_t width) {
  EquationText equation(circuit, table, Labels::names(circuit));
  std::string text = equation.head();
  if (Expr body = circuit.tables[table].body)
    text += " = " + equation.of(body);
  for (size_t i = equation.temporaries().size(); i-- > 0 && text.size() <= width;) {
    const std::string& temporary = equation.temporaries()[i];
    text += (i + 1 == equation.temporaries().size() ? " where" : ",") + temporary.substr(temporary.find(' '));
  }
  if (text.size() <= width)
    return text;
  while (width > 0 && (text[width] & 0xc0) == 0x80) // Inside a UTF-8 character.
    --width;
  return text.substr(0, width) + "...";
}

} // namespace spc::ir
