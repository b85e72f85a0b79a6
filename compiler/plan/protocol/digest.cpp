#include "compiler/plan/protocol/digest.h"

#include "compiler/ir/analysis.h"

// Saved proofs depend on every byte hashed here, and on the numbers of ir::Op and ir::Kind.
namespace spc::plan {
namespace {

class Fingerprint {
public:
  template <class... Numbers>
  void numbers(Numbers... values) {
    (hash_.addNumber(static_cast<uint64_t>(values)), ...);
  }

  template <class List>
  void list(const List& values) {
    numbers(values.size());
    for (auto value : values)
      numbers(value);
  }

  void text(const std::string& value) { hash_.addNumber(value.size()).add(value); }
  void integer(const mpz_class& value) { text(value.get_str(16)); }

  void integers(const std::vector<mpz_class>& values) {
    numbers(values.size());
    for (const mpz_class& value : values)
      integer(value);
  }

  void table(const ir::Definition& table) {
    numbers(table.kind, table.axes.size(), table.holdsSpellings);
    for (const ir::Axis& axis : table.axes)
      numbers(axis.size);
    if (table.kind == ir::Kind::Constant)
      integers(*table.entries);
    if (!ir::isComputed(table))
      return;
    std::map<ir::Expr, size_t> ids;
    for (ir::Expr index : table.indices)
      ids.emplace(index, ids.size());
    for (ir::Expr node : ir::postOrder(table.body)) {
      if (!ids.emplace(node, ids.size()).second)
        continue;
      numbers(1, node->op, node->type, node->op == ir::Op::Variable ? node->axis.size : node->id,
              node->operands.size());
      integer(node->value);
      for (ir::Expr operand : node->operands)
        numbers(ids.at(operand));
    }
    numbers(0);
  }

  void type(const std::string& list, size_t index, const std::optional<abi::IntegerRange>& range) {
    if (!range)
      return;
    text(list);
    numbers(index);
    integers({range->low, range->high});
  }

  void opening(const abi::OpeningPlan& plan) {
    numbers(plan.levels.size());
    for (const abi::Level& level : plan.levels)
      numbers(level.rowBits, level.columns, level.blinders, level.codeBits, level.queries,
              level.grindingBits);
    // What version 1 lacks is hashed only where it is used.
    for (const abi::Level& level : plan.levels) {
      if (level.digestBytes != abi::wholeDigestBytes || level.isListDecoded()) {
        text("level");
        numbers(&level - plan.levels.data(), level.digestBytes, level.multiplicity);
      }
    }
    if (!plan.keptBlocks.empty() || plan.carriesPad) {
      text("blocks");
      numbers(plan.carriesPad, plan.keptBlocks.size());
      for (const abi::OpeningPlan::Stretch& stretch : plan.keptBlocks)
        numbers(stretch.first, stretch.count);
    }
  }

  void wave(const abi::Wave& wave) {
    numbers(wave.firstStep, wave.endStep, wave.isHidden, wave.factoredRounds, wave.stacks.size());
    list(wave.degrees);
    for (const std::vector<uint32_t>& stack : wave.stacks)
      list(stack);
    list(wave.stackDegrees);
  }

  Digest finish() { return hash_.finish(); }

private:
  Sha256 hash_;
};

} // namespace

Digest statementDigest(const ir::Circuit& circuit, const abi::Interface& interface) {
  Fingerprint print;
  print.text("spc statement");
  print.numbers(interface.proofVersion, interface.protocol, interface.zeroKnowledge, circuit.field.isBinary);
  print.integer(circuit.field.modulus);
  print.integers(interface.field.reduction);
  if (interface.field.subfield) {
    print.text("in a word field");
    print.integer(interface.field.base.modulus);
    print.integers(interface.field.subfield->toWord);
  }
  print.numbers(interface.inputs.size(), circuit.outputs.size(), circuit.assertions.size(),
                circuit.tables.size());
  for (const abi::InputSpec& input : interface.inputs) {
    print.text(input.name);
    print.numbers(input.visibility, input.sparse, input.indexBound);
    print.list(input.shape);
  }
  for (const ir::Output& output : circuit.outputs) {
    print.text(output.name);
    print.numbers(output.table, output.isSigned);
    print.list(output.shape);
  }
  for (const ir::Assertion& assertion : circuit.assertions)
    print.numbers(assertion.proved, assertion.proved ? assertion.difference : 0);
  std::vector<bool> isProved = ir::provedTables(circuit);
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    print.numbers(circuit.tables[id].kind, static_cast<bool>(isProved[id]));
    if (isProved[id])
      print.table(circuit.tables[id]);
  }
  // Types come last, so that a program without them hashes nothing more.
  for (size_t index = 0; index < interface.inputs.size(); ++index)
    print.type("input", index, interface.inputs[index].range);
  for (size_t index = 0; index < interface.outputs.size(); ++index)
    print.type("output", index, interface.outputs[index].range);
  return print.finish();
}

Digest argumentDigest(const Digest& statement, const abi::ArgumentPlan& plan) {
  Fingerprint print;
  print.text("spc argument");
  print.list(statement);
  print.numbers(plan.requiredBits, plan.chainLength, plan.padSize, plan.steps.size(), plan.trees.size());
  for (const abi::Step& step : plan.steps) {
    print.numbers(step.table, step.isWeighted, step.weightBits, step.isHidden, step.forwards, step.roundMask);
    print.list(step.deliveries);
    print.list(step.degrees);
  }
  // Otherwise the waves follow from the steps.
  if (plan.sharesSteps) {
    print.numbers(plan.waves.size());
    for (const abi::Wave& wave : plan.waves)
      print.wave(wave);
  }
  for (const abi::Tree& tree : plan.trees) {
    print.numbers(tree.bits, tree.isPublished, tree.tables.size());
    for (const abi::Tree::Member& member : tree.tables)
      print.numbers(member.table, member.offset);
    if (tree.isPacked) {
      print.text("packed");
      print.numbers(tree.slotBits);
    }
    print.opening(tree.opening);
  }
  print.opening(plan.padOpening);
  if (plan.favour == abi::Favour::Size)
    print.text(plan.allowsLists ? "size, with lists" : "size");
  // Their number is left out, since version 1 has none and hashes nothing here.
  for (const abi::FractionSum& sum : plan.fractionSums) {
    print.numbers(sum.bits, sum.laneBits, sum.isHidden, sum.parts.size(), sum.operands.size());
    for (const abi::FractionSum::Part& part : sum.parts)
      print.numbers(part.weight, part.pole, part.key, part.offset);
    for (const abi::FractionSum::Operand& operand : sum.operands)
      print.numbers(operand.edge.table, operand.delivery);
  }
  return print.finish();
}

} // namespace spc::plan
