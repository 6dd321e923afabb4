// usage: node send.cjs URL FILE
// Sends the events in FILE as the SDK does by default, which is in binary mode, and prints each answer.
const { readFileSync } = require('node:fs');
const { CloudEvent, emitterFor, httpTransport } = require('cloudevents');

async function main([url, file]) {
  const emit = emitterFor(httpTransport(url));
  for (const event of JSON.parse(readFileSync(file, 'utf8'))) {
    console.log((await emit(new CloudEvent(event))).body);
  }
}

main(process.argv.slice(2));
