#pragma once

#include "compiler/integers/obligations.h"
#include "compiler/ir/builder.h"

#include <tuple>

namespace spc::integers {

/// An integer as the proof has it: its image in the field, and a range that the proof shows it to be in.
struct Integer {
  Expr image = nullptr;
  Range range;
};
using Integers = std::vector<Integer>;

/// The number of values that the variables take together.
double pointsOf(const Exprs& variables);
/// The least w with 2^w >= count.
unsigned bitsToCount(const mpz_class& count);
inline mpz_class twoTo(unsigned exponent) { return mpz_class(1) << exponent; }

/// A gadget has no room in the field. One for wide integers may still have.
class WouldWrap : public ir::CircuitError {
public:
  using CircuitError::CircuitError;
};

/// Adds tables and equations to the circuit, on behalf of one of its typed values at a time.
class Emitter {
public:
  Emitter(ir::Circuit& circuit, const Options& options);

  ir::Circuit& circuit() const { return build.circuit(); }
  const mpz_class& characteristic() const { return characteristic_; }
  /// Of the payer.
  ir::TypedValue& account() const { return circuit().typedValues[payer]; }
  /// Makes a new entry of Circuit::typedValues the payer.
  void openAccount(ir::TypedValue value);
  [[noreturn]] void refuseWrapping(const std::string& what) const;
  /// Fails unless an element tells its integer in this range.
  void requireFit(const Range& range, const std::string& what) const;

  Expr image(const mpz_class& integer) const;
  Integer constant(const mpz_class& value) const { return {image(value), {value, value}}; }
  /// Add, Subtract or Multiply.
  Integer ring(Op op, const Integer& a, const Integer& b) const;
  Integer add(const Integer& a, const Integer& b) const { return ring(Op::Add, a, b); }
  Integer subtract(const Integer& a, const Integer& b) const { return ring(Op::Subtract, a, b); }
  Integer multiply(const Integer& a, const Integer& b) const { return ring(Op::Multiply, a, b); }
  /// For use in a hint: the integer itself. It is always in its range, even if the statement is false.
  Expr valueOf(const Integer& integer) const;

  /// Each gives a Read of a new table. A hint's body may be an integer, which is then kept within the range.
  Expr hint(const std::string& name, const Exprs& variables, Expr body, const std::optional<Range>& range);
  /// A hint that nothing proved will read.
  Expr scratch(const std::string& name, const Exprs& variables, Expr body,
               const std::optional<Range>& range = {});
  /// The same for an element and for any renaming of it.
  Expr vertex(const std::string& name, Expr element, const std::optional<Range>& range = {});
  /// A vertex, unless the integer is so simple that its readers may as well repeat it.
  Integer settled(const std::string& name, const Integer& integer);
  Expr constantTable(const std::string& name, const Exprs& variables, const std::vector<mpz_class>& integers);
  Expr challenge(const std::string& name, const Exprs& variables);
  /// Proves it, and leaves it to earlier checks to catch a false statement.
  void assertZero(Expr element);

  bool dependsOnChallenge(Expr expr) const;
  /// The free variables, as the largest table that these read has them.
  static Exprs layoutOf(const Exprs& exprs);
  /// Variables with the same axes, of a common stock.
  Exprs stockFor(const Exprs& variables);
  /// Renames the free variables to a common stock, so that equal patterns become equal expressions.
  Expr canonical(Expr expr);
  /// Calls `make` once for these operands and all renamings of them. It gets them in canonical form.
  Integers shared(const std::string& operation, const Integers& operands,
                  const std::function<Integers(const Integers&)>& make);

  const ir::Builder build;
  const Options options;
  Payer payer = 0;

private:
  Expr append(ir::Kind kind, const std::string& name, const Exprs& variables, Expr body,
              const std::optional<Range>& range);
  Expr asIntegerArithmetic(Expr element) const;

  mpz_class characteristic_;
  std::vector<bool> isRandom_;
  std::map<std::tuple<size_t, uint64_t, ir::DomainId>, Expr> stock_;
  /// Only looked up, so the order of pointers decides nothing.
  std::map<std::tuple<std::string, Exprs, std::vector<mpz_class>>, Integers> shared_;
};

} // namespace spc::integers
