#pragma once

#include "runtime/core/algebra/element.h"

namespace spc::test {

/// abi::FieldOps in plain GMP arithmetic, for any FieldSpec: slow, and simple enough to check
/// generated arithmetic against.
class ReferenceField {
public:
  explicit ReferenceField(abi::FieldSpec spec);
  explicit ReferenceField(const abi::BaseField& base, unsigned degree = 1)
      : ReferenceField(abi::FieldSpec::extend(base, degree)) {}
  ~ReferenceField();

  const Field& field() const { return field_; }
  const abi::FieldOps& ops() const { return ops_; }

  class Arithmetic;

private:
  std::unique_ptr<Arithmetic> arithmetic_;
  abi::FieldOps ops_;
  Field field_;
};

} // namespace spc::test
