// Draws everything below the verdict, which is in the page already so that it can be read with scripts off.

function drawReport() {
  /** @type {ReportData} */
  const data = JSON.parse(document.getElementById("report-data")?.textContent ?? "");
  const filter = new PairFilter();
  const sections = data.cohort ? cohortSections(data, data.cohort, filter) : data.scan ? scanSections(data, data.scan, filter) : [];
  document.querySelector("main")?.append(filter.banner(), ...sections.filter((each) => each !== null));
}

drawReport();
