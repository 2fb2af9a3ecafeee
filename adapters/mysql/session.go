package mysql

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"strconv"
	"sync/atomic"
	"time"

	driver "github.com/go-sql-driver/mysql"

	"homeboy/ports"
)

// loginTimeout covers connecting and the handshake. A statement has no limit.
const loginTimeout = 10 * time.Second

// session is one connection. Unlike a pool, it never sends a statement twice.
type session struct {
	pool *sql.DB
	conn *sql.Conn
	wire *meteredConn
}

// open uses TLS if the server offers it. An old server's TLS may be too old to
// speak, and on loopback nothing is lost by doing without.
func open(ctx context.Context, login ports.SQLLogin) (*session, error) {
	ctx, cancel := context.WithTimeout(ctx, loginTimeout)
	defer cancel()
	opened, err := logIn(ctx, login, "preferred")
	_, refused := errors.AsType[*ports.SQLError](err)
	if err == nil || refused || ctx.Err() != nil || login.Host != "localhost" && !net.ParseIP(login.Host).IsLoopback() {
		return opened, err
	}
	return logIn(ctx, login, "false")
}

func logIn(ctx context.Context, login ports.SQLLogin, tlsMode string) (*session, error) {
	opened := &session{}
	config := configFor(login)
	config.TLSConfig = tlsMode
	config.DialFunc = func(ctx context.Context, _, address string) (net.Conn, error) {
		conn, err := login.Through.DialTCP(ctx, address)
		if err != nil {
			return nil, err
		}
		opened.wire = &meteredConn{Conn: conn}
		return opened.wire, nil
	}
	connector, err := driver.NewConnector(config)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ports.ErrNoSession, err)
	}
	opened.pool = sql.OpenDB(connector)
	if opened.conn, err = opened.pool.Conn(ctx); err != nil {
		_ = opened.pool.Close()
		if errors.Is(err, context.DeadlineExceeded) {
			err = fmt.Errorf("no answer within %s", loginTimeout)
		}
		return nil, fmt.Errorf("%w: %w", ports.ErrNoSession, translate(err))
	}
	return opened, nil
}

func configFor(login ports.SQLLogin) *driver.Config {
	config := driver.NewConfig()
	config.Net, config.Addr = "tcp", net.JoinHostPort(login.Host, strconv.Itoa(login.Port))
	config.User, config.Passwd, config.DBName = login.User, login.Password.Reveal(), login.Database
	config.Logger = &driver.NopLogger{}
	// With no file or reader registered either, LOAD DATA LOCAL gets nothing.
	config.AllowAllFiles, config.MultiStatements = false, false
	// Each session ends after one statement, so a write must not wait for a commit.
	config.Params = map[string]string{"autocommit": "1"}
	config.Collation = "utf8mb4_general_ci"
	return config
}

func (s *session) close() {
	_, _ = s.conn.Close(), s.pool.Close()
}

// meteredConn stops at a row that is too large, which the driver would hold whole.
type meteredConn struct {
	net.Conn
	sinceRow atomic.Int64
	overran  atomic.Bool
}

func (c *meteredConn) Read(data []byte) (int, error) {
	if c.sinceRow.Load() > ports.MaxRowSize {
		c.overran.Store(true)
		return 0, ports.ErrRowTooLarge
	}
	count, err := c.Conn.Read(data)
	c.sinceRow.Add(int64(count))
	return count, err
}
