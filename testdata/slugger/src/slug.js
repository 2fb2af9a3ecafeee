exports.slug = function slug(title) {
  return title.toLowerCase().split(/\W+/).filter(Boolean).join('-');
};

exports.link = function link(title) {
  return `/posts/${exports.slug(title)}`;
};
