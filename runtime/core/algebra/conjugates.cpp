#include "runtime/core/algebra/conjugates.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc {

// As many squarings as E has bits change nothing, so that many less j undo j of them.
void forEachConjugate(const Table& table, const std::function<void(unsigned, const Table&)>& visit) {
  const Field& field = table.field();
  unsigned wordBits = field.spec().base.bits();
  WritableTable conjugates(field, Over::Extension, table.size(), Contents::Any);
  conjugates.assign(table);
  for (unsigned j = wordBits * field.degree(); j-- > 0;) {
    multiply(conjugates, conjugates, conjugates);
    if (j < wordBits)
      visit(j, conjugates);
  }
}

Table bitBasis(const Field& field) {
  WritableTable basis(field, Over::Base, field.spec().base.bits());
  for (unsigned bit = 0; bit < basis.size(); ++bit)
    basis.word(bit)[bit / 8] = 1U << bit % 8;
  return basis;
}

// For the modulus f, they are the coefficients of f(Y) / (Y - X), divided by f'(X). This is due to Euler; see
// Lidl and Niederreiter, "Finite Fields", section 2.3. The coefficient of Y^u is f without its lowest u + 1
// bits.
Table dualBasis(const Field& field) {
  const abi::BaseField& base = field.spec().base;
  WritableTable basis(field, Over::Base, base.bits(), Contents::Any);
  mpz_class rest = base.modulus, derivative;
  for (unsigned bit = 0; bit < basis.size(); ++bit) {
    rest >>= 1;
    abi::writeWord(rest, basis.word(bit), field.wordBytes());
    if (bit % 2 == 0 && mpz_odd_p(rest.get_mpz_t()))
      mpz_setbit(derivative.get_mpz_t(), bit);
  }
  scale(basis, field.fromSpelling(derivative).inverse(), basis);
  return basis;
}

} // namespace spc
