// Stands in for Node's types, which docx asks for. They would give the browser's code Node's globals and timers.
export {};
