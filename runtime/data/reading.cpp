#include "runtime/data/reading.h"

#include "runtime/base/text/decode.h"
#include "runtime/base/text/excerpt.h"

namespace spc::data {

Reading::Reading(const Origin& origin, size_t rank, TableBuilder* builder, const WarningSink& sink)
    : origin(origin), assumed(origin.assumed), rank(rank), builder(builder), sink_(sink) {
  if (origin.text) {
    document_.emplace(Document{origin.path, *origin.text});
    return;
  }
  start_.resize(startBytes);
  start_.resize(file_.emplace(origin.path).read(start_.data(), startBytes));
}

std::string_view Reading::bytes() {
  content_ = start_;
  file_->appendRest(content_, maxDataBytes);
  return content_;
}

const Document& Reading::document() {
  if (!document_) {
    bytes();
    content_ = text::decode(std::move(content_), origin.path);
    document_.emplace(Document{origin.path, content_});
  }
  return *document_;
}

void Reading::warn(std::string_view part, const std::string& message, const std::string& help) {
  UserError located = text::errorAt(origin.path, document().text, part, message);
  sink_({.message = message, .place = located.place, .detail = located.detail + help});
}

void Reading::doubt(Trait trait, std::string_view part, std::string_view message) {
  if (assumed[trait].has_value() || hasDoubted(trait))
    return;
  doubted_[static_cast<size_t>(trait)] = true;
  warn(part, std::string(message), howToSettle(trait));
}

std::string Reading::howToSettle(Trait trait) const {
  return "help: pass " + howTo(trait, true) + ", or " + howTo(trait, false);
}

} // namespace spc::data
