export default (file, { j, stats }, { type }) => {
  stats("counted", j(file.source).find(type).size());
};

export const includeGenerated = true;
