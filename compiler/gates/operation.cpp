#include "compiler/gates/operation.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

namespace spc::gates {
namespace {

using abi::HintFault;
using ir::Op;

void applyUnary(const Operation& operation, const mpz_class& a, const ir::Circuit& circuit, Value& result) {
  const abi::BaseField& field = circuit.field;
  auto require = [&](bool holds, HintFault fault) {
    if (!holds)
      result = {0, fault};
    return holds;
  };
  switch (operation.op) {
  case Op::FromInteger:
    result.number = field.fromInteger(a);
    return;
  case Op::DomainValue:
    if (const auto& elements = circuit.domains[operation.id].elements;
        require(a >= 0 && a < elements.size(), HintFault::IndexOutOfRange))
      result.number = elements[a.get_ui()];
    return;
  case Op::FromSpelling:
    if (require(a >= 0 && a < field.size(), HintFault::NotASpelling))
      result.number = a;
    return;
  case Op::Check:
    if (require(a != 0, static_cast<HintFault>(operation.id)))
      result.number = 0;
    return;
  case Op::Lift:
    result.number = ir::lifted(field, a, *operation.range);
    return;
  case Op::Within:
    result.number = std::clamp(a, operation.range->low, operation.range->high);
    return;
  case Op::Typed:
  case Op::ToInteger:
    result.number = a;
    return;
  case Op::ToSigned:
    result.number = field.toSigned(a);
    return;
  case Op::Inverse:
    result.number = field.inverse(a);
    return;
  default:
    SPC_UNREACHABLE();
  }
}

void applyToIntegers(const Operation& operation, const mpz_class& a, const mpz_class& b, Value& result) {
  bool divides = operation.op == Op::Divide || operation.op == Op::Modulo;
  if (std::optional<mpz_class> integer = ir::applyInteger(operation.op, a, b))
    result.number = std::move(*integer);
  else if (divides && !operation.isInHint) // An assertion is false already, so any value will do.
    result.number = operation.range->low;
  else
    result = {0, divides ? HintFault::ZeroDivisor : HintFault::NegativeShift};
}

} // namespace

void apply(const Operation& operation, const Arguments& arguments, const ir::Circuit& circuit,
           const Arithmetic& arithmetic, Value& result) {
  auto [a, b, c] = arguments;
  result.fault = HintFault::None;
  if (a->fault != HintFault::None)
    result = {0, a->fault};
  else if (operation.op == Op::Select)
    result = a->number != 0 ? *b : *c;
  else if (b == nullptr)
    applyUnary(operation, a->number, circuit, result);
  else if (b->fault != HintFault::None || operation.op == Op::After)
    result = *b;
  else if (operation.op == Op::PowerModulo)
    result = c->fault != HintFault::None ? *c : Value{ir::applyPowerModulo(a->number, b->number, c->number)};
  else if (!operation.givesElement)
    applyToIntegers(operation, a->number, b->number, result);
  else if (operation.op == Op::Add)
    arithmetic.add(result.number, a->number, b->number);
  else if (operation.op == Op::Subtract)
    arithmetic.subtract(result.number, a->number, b->number);
  else
    arithmetic.multiply(result.number, a->number, b->number);
}

} // namespace spc::gates
