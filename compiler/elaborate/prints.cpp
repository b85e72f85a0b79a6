#include "compiler/elaborate/prints.h"

#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/elaborate/wide_tables.h"
#include "compiler/ir/analysis.h"

namespace spc::elaborate {
namespace {

class LineWriter {
public:
  explicit LineWriter(Context& context) : context_(context) {}

  /// Unlike `show`, it leaves nothing out.
  void write(const Value& value, Span span, bool isNested) {
    context_.spend(1);
    if (const auto* list = value.as<ListPtr>()) {
      writeText("[");
      for (const Value& item : (*list)->items) {
        writeText(&item == (*list)->items.data() ? "" : ", ");
        write(item, span, true);
      }
      writeText("]");
    } else if (const auto* record = value.as<RecordPtr>()) {
      writeText("{");
      for (const char* separator = ""; const auto& [name, member] : (*record)->members) {
        writeText(std::exchange(separator, ", ") + name + ": ");
        write(member, span, true);
      }
      writeText("}");
    } else if (value.is<ViewPtr>() || (value.is<ir::Expr>() && !value.isConstant())) {
      writeTable({value, span});
    } else {
      std::string shown = value.isNumber() ? value.rational().get_str() : show(value);
      writeText(isNested && value.is<TextPtr>() ? '"' + shown + '"' : shown);
    }
  }

  PrintedLine take() { return std::move(line_); }

private:
  void writeText(const std::string& text) {
    context_.spend(text.size());
    line_.texts.back() += text::printable(text);
  }

  void writeTable(const Operand& operand) {
    // There it may have no value: a hint's is worked out step by step, and a branch may not be taken.
    if (context_.inHint || context_.branch != nullptr)
      return writeText(context_.inHint ? "(inside a hint)" : "(under a condition)");
    View view = asView(context_, operand);
    // Under a binder, it is shown for all of that binder's values at once.
    ir::Exprs outer = ir::without(view.entry->freeVariables, view.variables);
    std::vector<uint64_t> shape;
    for (ir::Expr variable : outer)
      shape.push_back(variable->axis.size);
    ir::Exprs indices = ir::concatenate(outer, view.variables);

    std::optional<ir::Range> range;
    bool hasLimbs = isWide(context_, {view.entry});
    if (hasLimbs || (view.entry->type == ir::Type::Integer && fitsField(context_, view.entry->range)))
      range = view.entry->range;
    ir::TableId table =
        hasLimbs
            ? storeWide(context_, ir::Kind::Vertex, "print", indices, view.entry, operand.span).id
            : context_.declareBody(ir::Kind::Vertex, "print", indices,
                                   asElement(context_, {fromExpr(view.entry), operand.span}), operand.span);
    if (context_.origin(table).challenge)
      return writeText("(depends on a challenge)");
    std::ranges::copy(shapeOf(view.dimensions), std::back_inserter(shape));
    line_.outputs.push_back(context_.circuit.outputs.size());
    line_.texts.emplace_back();
    context_.circuit.outputs.push_back({.name = "print", .table = table, .shape = shape, .range = range});
  }

  Context& context_;
  PrintedLine line_{.texts = {""}};
};

} // namespace

Value callPrint(Context& context, const Operands& arguments, Span) {
  if (context.options.prints == nullptr)
    return {Nothing{}};
  LineWriter writer(context);
  for (const Operand& argument : arguments)
    writer.write(argument.value, argument.span, false);
  context.options.prints->push_back(writer.take());
  return {Nothing{}};
}

// An assert is known by its place and message. If both a print and the program make it, all its copies count.
std::vector<ir::Assertion> assertsOfPrints(const ir::Circuit& printing, const ir::Circuit& silent) {
  std::map<std::tuple<std::string, uint32_t, uint32_t, std::string>, int64_t> surpluses;
  auto surplus = [&](const ir::Assertion& assertion) -> int64_t& {
    const ir::Location& at = assertion.location;
    return surpluses[{at.file, at.line, at.column, assertion.message}];
  };
  for (const ir::Assertion& assertion : printing.assertions)
    ++surplus(assertion);
  for (const ir::Assertion& assertion : silent.assertions)
    --surplus(assertion);
  std::vector<ir::Assertion> added;
  std::ranges::copy_if(printing.assertions, std::back_inserter(added),
                       [&](const ir::Assertion& assertion) { return surplus(assertion) > 0; });
  return added;
}

} // namespace spc::elaborate
