#include "runtime/data/circom.h"
#include "runtime/data/readers.h"

#include <fmt/core.h>

namespace spc::data {

/// The zero, a high byte of the version, tells it from text that starts with the same word.
bool hasWtnsSignature(std::string_view start) { return start.starts_with("wtns") && start.ends_with('\0'); }

FileShape readWtns(Reading& reading) {
  constexpr uint32_t headerSection = 1, valueSection = 2, maxWordBytes = 128;
  const std::string& path = reading.origin.path;
  auto sections =
      readCircomSections(reading.bytes(), path,
                         {.signature = "wtns",
                          .newestVersion = 2,
                          .sections = {{headerSection, "the header"}, {valueSection, "the value section"}}});
  CircomCursor &header = sections.find(headerSection)->second, &values = sections.find(valueSection)->second;
  uint64_t wordBytes = header.word(4, "the size of an element");
  if (wordBytes == 0 || wordBytes > maxWordBytes)
    header.fail(fmt::format("an element takes {} bytes, and must take 1 to {}", wordBytes, maxWordBytes));
  mpz_class prime = header.element(wordBytes, "the prime");
  FileShape shape{{header.word(4, "the number of values")}};
  TableBuilder* builder = reading.builder;
  if (builder == nullptr)
    return shape;
  if (const abi::BaseField& field = builder->field(); prime != field.size())
    throw UserError(fmt::format("the witness is over the prime {}, but the program's field is {}",
                                prime.get_str(), field.name),
                    path);
  builder->requireShape(shape, path);
  for (uint64_t position = 0; position < shape.extents[0]; ++position)
    if (Number number = Number::of(false, values.element(wordBytes, "a value"));
        !builder->set(position, number))
      throw UserError(
          fmt::format("at entry [{}]: {}", position, builder->refusal(number, number.value().get_str())),
          path);
  values.expectEnd();
  return shape;
}

} // namespace spc::data
