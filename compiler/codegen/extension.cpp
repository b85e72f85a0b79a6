#include "compiler/codegen/extension.h"

namespace spc::codegen {

void Columns::grow(size_t count) {
  products.resize(std::max(count, size()));
  addends.resize(size());
}

Extension::Extension(Emitter& ir, const abi::FieldSpec& spec, unsigned vectorBytes)
    : ir(ir), spec_(spec), base_(Arithmetic::create(ir, spec.base, isLarge() ? 0 : vectorBytes)) {}

Number Extension::broadcast(Value* pointer, unsigned coordinates) const {
  Number value;
  for (unsigned i = 0; i < coordinates; ++i)
    value.push_back(base_->broadcast(ir.at(pointer, i * wordBytes())));
  return value;
}

void Extension::storeElement(const Number& value, Value* pointer) const {
  for (unsigned i = 0; i < degree(); ++i)
    base_->store(i < value.size() ? value[i] : base_->constant(0), ir.at(pointer, i * wordBytes()));
}

Number Extension::add(const Number& a, const Number& b) const {
  Number sum = a.size() < b.size() ? b : a;
  for (size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    sum[i] = base_->add(a[i], b[i]);
  return sum;
}

Number Extension::subtract(const Number& a, const Number& b) const {
  Number difference = a;
  difference.resize(std::max(a.size(), b.size()), base_->constant(0));
  for (size_t i = 0; i < b.size(); ++i)
    difference[i] = base_->subtract(difference[i], b[i]);
  return difference;
}

Number Extension::multiply(const Number& a, const Number& b) const {
  Columns product;
  addProduct(product, a, b, a.size() > 1 ? twist(b) : Number{});
  return reduce(product);
}

Number Extension::multiplyByCall(const Number& a, const Number& b) {
  if (a.size() == 1 || b.size() == 1)
    return multiply(a, b);
  llvm::Type* type = base_->type();
  unsigned k = degree();
  auto slot = [&](Value* area, unsigned index) { return ir.CreateConstGEP1_64(type, area, index); };
  auto read = [&](Value* area, unsigned first) {
    Number value;
    for (unsigned i = 0; i < k; ++i)
      value.push_back(ir.CreateLoad(type, slot(area, first + i)));
    return value;
  };
  auto write = [&](const Number& value, Value* area, unsigned first) {
    for (unsigned i = 0; i < k; ++i)
      ir.CreateStore(value[i], slot(area, first + i));
  };
  llvm::Function* callee =
      ir.defineOnce("extension" + std::to_string(degree()) + ".multiply." + std::to_string(base_->lanes()),
                    ir.getVoidTy(), {ir.getPtrTy()}, [&](const Values& area) {
                      write(isLarge() ? multiplyInLoops(area[0], slot(area[0], k))
                                      : multiply(read(area[0], 0), read(area[0], k)),
                            area[0], 0);
                      return nullptr;
                    });
  if (caller_ != ir.GetInsertBlock()->getParent()) {
    caller_ = ir.GetInsertBlock()->getParent();
    callArea_ = ir.scratch(type, 2 * k);
  }
  write(a, callArea_, 0);
  write(b, callArea_, k);
  ir.CreateCall(callee, {callArea_});
  return read(callArea_, 0);
}

Number Extension::multiplyInLoops(Value* a, Value* b) {
  llvm::Type* type = base_->type();
  unsigned k = degree();
  auto entry = [&](Value* array, Value* index) {
    return ir.CreateLoad(type, ir.CreateGEP(type, array, index));
  };
  Value* columns = ir.scratch(type, 2 * k - 1);
  ir.repeat(ir.getInt64(0), ir.getInt64(2 * k - 1), 1, [&](Value* column) {
    Value* first = ir.CreateBinaryIntrinsic(llvm::Intrinsic::usub_sat, column, ir.getInt64(k - 1));
    Value* end =
        ir.CreateBinaryIntrinsic(llvm::Intrinsic::umin, ir.CreateAdd(column, ir.getInt64(1)), ir.getInt64(k));
    Values sum = ir.loop(first, end, 1, base_->emptySum(), [&](Value* i, const Values& carried) {
      return base_->accumulate(carried, {{entry(a, i), entry(b, ir.CreateSub(column, i))}}, {});
    });
    ir.CreateStore(base_->reduce(sum), ir.CreateGEP(type, columns, column));
  });
  Values reduced;
  for (unsigned i = 0; i < 2 * k - 1; ++i)
    reduced.push_back(entry(columns, ir.getInt64(i)));
  return wrap(reduced);
}

void Extension::addTerm(Columns& sum, const Number& term) const {
  sum.grow(term.size());
  for (size_t i = 0; i < term.size(); ++i)
    sum.addends[i].push_back(term[i]);
}

void Extension::addProduct(Columns& sum, const Number& a, const Number& b, const Number& twisted) const {
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t j = 0; j < b.size(); ++j) {
      bool wraps = i + j >= degree() && !twisted.empty();
      size_t column = wraps ? i + j - degree() : i + j;
      sum.grow(column + 1);
      sum.products[column].emplace_back(a[i], wraps ? twisted[j] : b[j]);
    }
  }
}

Number Extension::twist(const Number& b) const {
  if (b.size() == 1 ||
      std::any_of(spec_.reduction.begin() + 1, spec_.reduction.end(), [](const auto& c) { return c != 0; }))
    return {};
  // The first coordinate never wraps around.
  Number twisted = {nullptr};
  for (size_t i = 1; i < b.size(); ++i)
    twisted.push_back(base_->multiplyByConstant(b[i], spec_.reduction[0]));
  return twisted;
}

Number Extension::reduce(const Columns& sum) const {
  Values columns;
  for (size_t i = 0; i < sum.size(); ++i)
    columns.push_back(base_->dot(sum.products[i], sum.addends[i]));
  return wrap(columns);
}

Number Extension::wrap(Values columns) const {
  for (; columns.size() > degree(); columns.pop_back()) {
    size_t shift = columns.size() - 1 - degree();
    for (unsigned i = 0; i < degree(); ++i)
      if (spec_.reduction[i] != 0)
        columns[shift + i] =
            base_->add(columns[shift + i], base_->multiplyByConstant(columns.back(), spec_.reduction[i]));
  }
  return columns;
}

} // namespace spc::codegen
