#include "runtime/data/reading.h"

#include "runtime/base/text/decode.h"

namespace spc::data {

Reading::Reading(const Origin& origin, TableBuilder* builder) : origin(origin), builder(builder) {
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

} // namespace spc::data
