#include "runtime/base/host/output_file.h"
#include "runtime/data/readers.h"

#include <fmt/core.h>

#include <map>

namespace spc::data {
namespace {

class WtnsCursor {
public:
  WtnsCursor(std::string_view bytes, const std::string& path) : rest_(bytes), path_(path) {}

  std::string_view take(uint64_t count) {
    if (count > rest_.size())
      throw UserError("the .wtns file is cut short", path_);
    std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  mpz_class number(unsigned bytes) { return abi::readWord(host::asBytes(take(bytes)).data(), bytes); }
  uint64_t count(unsigned bytes) { return number(bytes).get_ui(); }

  void requireEnd() const {
    if (!rest_.empty())
      throw UserError("the .wtns file holds more than its header declares", path_);
  }

private:
  std::string_view rest_;
  const std::string& path_;
};

} // namespace

FileShape readWtns(std::string_view bytes, const std::string& path, TableBuilder* builder) {
  constexpr uint64_t headerSection = 1, valueSection = 2, maxWordBytes = 128;
  WtnsCursor file(bytes.substr(wtnsMagic.size()), path);
  if (uint64_t version = file.count(4); version < 1 || version > 2)
    throw UserError(fmt::format("expected .wtns version 1 or 2, but found {}", version), path);
  std::map<uint64_t, std::string_view> sections;
  for (uint64_t left = file.count(4); left > 0; --left) {
    uint64_t type = file.count(4);
    if (!sections.emplace(type, file.take(file.count(8))).second)
      throw UserError(fmt::format("the .wtns file has section {} twice", type), path);
  }
  file.requireEnd();
  if (!sections.contains(headerSection) || !sections.contains(valueSection))
    throw UserError("the .wtns file lacks its header or its values", path);

  WtnsCursor header(sections[headerSection], path), values(sections[valueSection], path);
  uint64_t wordBytes = header.count(4);
  if (wordBytes == 0 || wordBytes > maxWordBytes)
    throw UserError(fmt::format("the .wtns header is damaged: it gives each value {} bytes", wordBytes),
                    path);
  mpz_class prime = header.number(wordBytes);
  FileShape shape{{header.count(4)}};
  if (builder == nullptr)
    return shape;
  if (const abi::BaseField& field = builder->field(); prime != field.size())
    throw UserError(fmt::format("the witness is over the prime {}, but the program's field is {}",
                                prime.get_str(), field.name),
                    path);
  builder->requireShape(shape, path);
  for (uint64_t position = 0; position < shape.extents[0]; ++position)
    if (Number number = Number::of(false, values.number(wordBytes)); !builder->set(position, number))
      throw UserError(
          fmt::format("at entry [{}]: {}", position, builder->refusal(number, number.value().get_str())),
          path);
  values.requireEnd();
  return shape;
}

} // namespace spc::data
