import { render } from 'preact';
import { App } from './app.js';
import { Connection } from './connection.js';

render(<App connection={new Connection()} />, document.body);
