#include "compiler/ir/parser.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/body_parser.h"
#include "compiler/ir/checker.h"

namespace spc::ir {
namespace {

class CircuitParser {
public:
  CircuitParser(std::string_view text, const std::string& fileName) : tokens_(text, fileName) {}

  Circuit parse() {
    Location start = tokens_.location();
    circuit_.field = *abi::BaseField::named("goldilocks");
    if (tokens_.accept("field")) {
      circuit_.field = field();
      tokens_.expect(";");
    }
    try {
      while (tokens_.peek().kind != Token::Kind::End)
        statement();
    } catch (const IntegerTooWide& error) {
      tokens_.failBehind(error.what());
    }
    if (std::optional<std::string> reason = whyMalformed(circuit_))
      throw CircuitError(start, *reason);
    return std::move(circuit_);
  }

private:
  abi::BaseField field() {
    std::string name = tokens_.name();
    if (std::optional<abi::BaseField> named = abi::BaseField::named(name))
      return *named;
    if (name != "prime" && name != "binary")
      tokens_.failBehind("there is no field '" + name + "'");
    tokens_.expect("(");
    mpz_class order = tokens_.number();
    if (order < 1 ||
        (name == "binary" ? order > 128
                          : (order >> 512) != 0 || mpz_probab_prime_p(order.get_mpz_t(), 25) == 0))
      tokens_.failBehind("expected a prime of at most 512 bits, or a binary field of at most 128");
    tokens_.expect(")");
    return name == "binary" ? abi::BaseField::binary(order.get_ui()) : abi::BaseField::prime(order);
  }

  void statement() {
    if (tokens_.accept("domain"))
      domain();
    else if (tokens_.accept("assert"))
      assertion();
    else if (tokens_.accept("output"))
      output();
    else
      table(kind());
    tokens_.expect(";");
  }

  Kind kind() {
    for (size_t kind = 0; kind < notation::kindNames.size(); ++kind)
      if (tokens_.accept(notation::kindNames[kind]))
        return static_cast<Kind>(kind);
    tokens_.fail("expected a domain, a table, an assert or an output");
  }

  void domain() {
    std::string name = domains_.declare(tokens_);
    circuit_.domains.push_back({name, numbers()});
    if (circuit_.domains.back().elements.empty())
      tokens_.failBehind("a domain needs an element");
  }

  void table(Kind kind) {
    Definition& table =
        circuit_.tables.emplace_back(Definition{.kind = kind, .name = tables_.declare(tokens_)});
    BodyParser parser(tokens_, circuit_, tables_, domains_);
    if (isComputed(table) || kind == Kind::Hint) {
      table.indices = parser.binders("[", "]");
      table.axes = axesOf(table.indices);
      tokens_.expect("=");
      table.body = parser.body();
    } else {
      tokens_.list("[", "]", [&] { table.axes.push_back(parser.axis()); });
    }
    if (kind == Kind::Constant) {
      table.entries = std::make_shared<const std::vector<mpz_class>>(numbers());
      if (pointCount(table.axes) != table.entries->size())
        tokens_.failBehind("expected " + pointCount(table.axes).get_str() + " entries");
      table.holdsSpellings = tokens_.accept("spellings");
    }
    table.sparse = tokens_.accept("sparse");
    table.indexBound = tokens_.accept("below") ? tokens_.size() : 0;
    table.range = range("within");
    if (table.range && table.range->size() > circuit_.field.characteristic())
      tokens_.failBehind("expected the two ends of a range that fits in the field");
    table.owesRange = tokens_.accept("owed");
    table.wideType = range("limbs_of");
    if (isSupplied(table))
      table.shape = shape(circuit_.tables.size() - 1);
    table.location = place();
  }

  void assertion() {
    Assertion& assertion = circuit_.assertions.emplace_back();
    assertion.difference = assertion.side = tables_.find(tokens_);
    assertion.sideIsLeft = tokens_.accept("left");
    if (assertion.sideIsLeft || tokens_.accept("right"))
      assertion.side = tables_.find(tokens_);
    for (size_t form = 0; form < notation::formNames.size(); ++form)
      if (tokens_.accept(notation::formNames[form]))
        assertion.form = static_cast<Form>(form);
    while (tokens_.accept("shows"))
      assertion.shown.push_back({tokens_.name(), tables_.find(tokens_)});
    while (tokens_.accept("adds"))
      assertion.fractions.push_back(fraction());
    assertion.checked = !tokens_.accept("unchecked");
    assertion.proved = !tokens_.accept("unproved");
    assertion.shape = shape(assertion.difference);
    if (tokens_.accept("indices"))
      tokens_.list("[", "]", [&] { assertion.indexNames.push_back(tokens_.name()); });
    if (tokens_.accept("message"))
      assertion.message = tokens_.name();
    assertion.location = place();
  }

  FractionPart fraction() {
    auto tableBefore = [&](std::string_view symbol) {
      TableId id = tables_.find(tokens_);
      tokens_.expect(symbol);
      return id;
    };
    TableId weight = tableBefore("/");
    tokens_.expect("(");
    return {.weight = weight, .pole = tableBefore("-"), .key = tableBefore(")")};
  }

  void output() {
    Output& output = circuit_.outputs.emplace_back(Output{.name = tokens_.name()});
    tokens_.expect("=");
    output.table = tables_.find(tokens_);
    output.isSigned = tokens_.accept("signed");
    output.range = range("within");
    output.shape = shape(output.table);
  }

  std::optional<Range> range(std::string_view word) {
    if (!tokens_.accept(word))
      return std::nullopt;
    circuit_.hasTypes = true;
    std::vector<mpz_class> ends;
    tokens_.list("[", "]", [&] { ends.push_back(tokens_.number()); });
    if (ends.size() != 2 || ends[0] > ends[1])
      tokens_.failBehind("expected the two ends of a range");
    return Range{ends[0], ends[1]};
  }

  std::vector<mpz_class> numbers() {
    std::vector<mpz_class> values;
    tokens_.expect("=");
    tokens_.list("{", "}", [&] { values.push_back(tokens_.number()); });
    return values;
  }

  std::vector<uint64_t> shape(TableId table) {
    if (!tokens_.accept("shape"))
      return notation::plainShape(circuit_.tables[table].axes);
    std::vector<uint64_t> extents;
    tokens_.list("[", "]", [&] { extents.push_back(tokens_.size()); });
    return extents;
  }

  Location place() {
    if (!tokens_.accept("at"))
      return {};
    Location location{tokens_.name()};
    for (uint32_t* part : {&location.line, &location.column}) {
      tokens_.expect(":");
      *part = tokens_.number().get_ui();
    }
    return location;
  }

  Tokens tokens_;
  Circuit circuit_;
  LabelScope tables_{"table"}, domains_{"domain"};
};

} // namespace

Circuit parse(std::string_view text, const std::string& fileName) {
  return CircuitParser(text, fileName).parse();
}

} // namespace spc::ir
