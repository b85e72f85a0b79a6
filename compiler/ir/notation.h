#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/edge.h"

#include <array>
#include <string_view>

// What the printer and the parser agree on. An expression's type follows from its place, so
// constants and table entries are written alike in both types.
namespace spc::ir::notation {

/// From loosest to tightest.
enum class Level : uint8_t { Comparison, Or, And, Shift, Additive, Reduction, Multiplicative, Primary };

inline Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

/// All associate to the left.
struct Infix {
  Op op;
  std::string_view symbol;
  Level level;
};
constexpr std::array<Infix, 11> infixes{{{Op::Less, "<", Level::Comparison},
                                         {Op::LessEqual, "<=", Level::Comparison},
                                         {Op::Equal, "==", Level::Comparison},
                                         {Op::Or, "|", Level::Or},
                                         {Op::And, "&", Level::And},
                                         {Op::ShiftLeft, "<<", Level::Shift},
                                         {Op::ShiftRight, ">>", Level::Shift},
                                         {Op::Add, "+", Level::Additive},
                                         {Op::Subtract, "-", Level::Additive},
                                         {Op::Multiply, "*", Level::Multiplicative},
                                         {Op::Modulo, "%", Level::Multiplicative}}};

/// Count and Find name a table, or a row of one, before their operand, and DomainValue names a domain.
struct Function {
  Op op;
  std::string_view name;
  unsigned operands;
  Type operandType, type;
};
constexpr std::array<Function, 13> functions{{{Op::Divide, "div", 2, Type::Integer, Type::Integer},
                                              {Op::Xor, "xor", 2, Type::Integer, Type::Integer},
                                              {Op::Min, "min", 2, Type::Integer, Type::Integer},
                                              {Op::Max, "max", 2, Type::Integer, Type::Integer},
                                              {Op::FromInteger, "field", 1, Type::Integer, Type::Element},
                                              {Op::DomainValue, "value", 1, Type::Integer, Type::Element},
                                              {Op::FromSpelling, "element", 1, Type::Integer, Type::Element},
                                              {Op::Inverse, "inv", 1, Type::Element, Type::Element},
                                              {Op::ToInteger, "int", 1, Type::Element, Type::Integer},
                                              {Op::ToSigned, "signed", 1, Type::Element, Type::Integer},
                                              {Op::Typed, "typed", 1, Type::Integer, Type::Integer},
                                              {Op::Count, "count", 1, Type::Element, Type::Integer},
                                              {Op::Find, "find", 1, Type::Element, Type::Integer}}};

struct CheckName {
  abi::HintFault fault;
  std::string_view name;
};
constexpr std::array<CheckName, 5> checkNames{{{abi::HintFault::IndexOutOfRange, "check_index"},
                                               {abi::HintFault::ZeroDivisor, "check_divisor"},
                                               {abi::HintFault::NegativeShift, "check_shift"},
                                               {abi::HintFault::NotASpelling, "check_spelling"},
                                               {abi::HintFault::OutsideType, "check_type"}}};

/// By Form.
constexpr std::array<std::string_view, 3> formNames{"equation", "condition", "requirement"};

/// By Kind.
constexpr std::array<std::string_view, 8> kindNames{"input",     "witness", "committed", "constant",
                                                    "challenge", "hint",    "leaf",      "vertex"};

inline bool startsName(char c) { return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool continuesName(char c) { return startsName(c) || isDigit(c) || c == '.'; }

/// The shape that goes without saying.
inline std::vector<uint64_t> plainShape(const std::vector<Axis>& axes) {
  std::vector<uint64_t> shape;
  shape.reserve(axes.size());
  for (const Axis& axis : axes)
    shape.push_back(axis.size);
  return shape;
}

} // namespace spc::ir::notation
