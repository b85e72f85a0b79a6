#include "compiler/elaborate/loading.h"

#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/paths.h"
#include "compiler/load/load.h"

namespace spc::elaborate {
namespace {

class DataConverter {
public:
  DataConverter(Context& context, const syntax::Source* origin, Span span)
      : context_(context), origin_(origin), span_(span) {}

  Value operator()(const load::Data& data) const { return std::visit(*this, data.value); }
  Value operator()(int64_t integer) const { return {integer}; }
  Value operator()(const mpz_class& integer) const { return number(integer); }
  Value operator()(const load::Rational& rational) const { return number(*rational); }
  Value operator()(const std::string& text) const {
    return {std::make_shared<const Text>(Text{text, origin_})};
  }

  Value operator()(const load::Record& record) const {
    std::map<std::string, Value> members;
    for (const auto& [name, member] : record)
      members.emplace(name, (*this)(member));
    return makeRecord(context_, std::move(members), span_);
  }

  template <class Item>
  Value operator()(const std::vector<Item>& list) const {
    std::vector<Value> items;
    items.reserve(list.size());
    for (const Item& item : list)
      items.push_back((*this)(item));
    return makeList(context_, std::move(items), span_);
  }

private:
  Context& context_;
  const syntax::Source* origin_;
  Span span_;
};

load::Format formatNamed(Context& context, const Operand& name) {
  static const std::map<std::string, load::Format> formats = {
      {"dimacs", load::Format::Dimacs},      {"qdimacs", load::Format::Dimacs},
      {"plain-cnf", load::Format::PlainCnf}, {"bristol", load::Format::Bristol},
      {"r1cs", load::Format::R1cs},          {"json", load::Format::Json}};
  auto found = formats.find(asText(context, name, "a format").text);
  if (found == formats.end())
    context.fail(name.span, "unknown format " + text::quote(show(name.value)),
                 "the formats are dimacs, qdimacs, plain-cnf, bristol, r1cs and json");
  return found->second;
}

} // namespace

Value loadFile(Context& context, const Operands& arguments, Span span) {
  const Text& path = asText(context, arguments[0], "a path");
  auto format = arguments.size() > 1 ? std::optional(formatNamed(context, arguments[1])) : std::nullopt;
  load::Loaded loaded;
  try {
    constexpr uint64_t stepsPerFile = 2000;
    std::string file = findFile(path.text, path.origin);
    std::string bytes = context.sources.readBytes(file, limits::loadedBytes);
    context.spend(stepsPerFile + bytes.size() / 2);
    loaded = load::parse(bytes, file, format);
  } catch (const UserError& error) {
    if (error.place.empty())
      context.fail(arguments[0].span, error.what());
    context.fail({.message = error.what(),
                  .notes = {{span, "in the file loaded here"}},
                  .place = error.place,
                  .detail = error.detail});
  }
  for (const load::Warning& warning : loaded.warnings)
    context.diagnostics.report(
        {.message = warning.message, .severity = syntax::Severity::Warning, .place = warning.place});
  return DataConverter(context, span.source, span)(loaded.data);
}

} // namespace spc::elaborate
