export default (file, { j, stats }) => {
  stats("for", j(file.source).find("for_statement").size());
};

export const includeGenerated = true;
